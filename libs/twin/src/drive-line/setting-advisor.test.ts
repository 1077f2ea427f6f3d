import { testDrive } from '@torquetwin/plant/drive.fixture.js';
import { expect, it } from 'vitest';
import { SettingAdvisor } from './setting-advisor.js';

/** A hundred passes, 1 kNm apart, up to a peak. The joint's maximum is 650 kNm, and 6 kNm take 1 MPa. */
function advisor(topNm: number, overrides: Parameters<typeof testDrive>[0] = {}, count = 100) {
  const drive = testDrive(overrides);
  const made = new SettingAdvisor(drive, { ...drive.limiter!, model: null });
  for (let i = 0; i < count; i++) {
    const startAt = new Date(Date.UTC(2026, 0, 1, i)).toISOString();
    made.add({ startAt, peakNm: topNm - i * 1000, cutShort: false, partial: false, estimated: false });
  }
  return made;
}

it('keeps a tenth clear of the peaks and of the maximum', () => {
  const { band, present, basis, message } = advisor(450e3).advise({});
  expect(band).toMatchObject({
    low: { setTorqueNm: 500e3, releases: 0 },
    recommended: { setTorqueNm: 545_455, pressureMPa: 90.91 },
    high: { setTorqueNm: 590_909 },
  });
  expect(present).toMatchObject({ setTorqueNm: 480e3, pressureMPa: 80, marginToMaximumNm: 170e3 });
  expect(basis).toMatchObject({ passes: 100, days: 4.13 });
  expect(message).toContain('480 kNm is under the band');
});

it('counts releases, and a peak that was cut short only as far as it is known', () => {
  const made = advisor(450e3);
  made.add({ startAt: '2026-01-02T00:30:00.000Z', peakNm: 480e3, cutShort: true, partial: false, estimated: false });
  const { curve, asked, workingPeakNm, caveats } = made.advise({ setTorqueNm: 441e3 });
  expect(asked).toMatchObject({ releases: 11, possibleReleases: 0 });
  expect(curve.find(({ setTorqueNm }) => setTorqueNm === 500e3)).toMatchObject({ releases: 0, possibleReleases: 1 });
  expect(workingPeakNm).toBe(450e3);
  expect(caveats.join(' ')).toContain('cut the peak short in 1 pass.');
});

it('warns that a clipped peak makes the band too low', () => {
  const made = advisor(450e3);
  const flags = { cutShort: false, partial: false, estimated: false, clipped: true };
  made.add({ startAt: '2026-01-02T00:30:00.000Z', peakNm: 460e3, ...flags });
  const { basis, caveats } = made.advise({});
  expect(basis.clipped).toBe(1);
  expect(caveats.join(' ')).toContain('In 1 pass the gauge was at the end of its range');
});

it('says when no setting will do, unless some releases are allowed', () => {
  expect(advisor(535e3).advise({})).toMatchObject({ verdict: 'no-setting', band: null });
  expect(advisor(535e3).advise({ allowedPerThousand: 50 })).toMatchObject({ verdict: 'band', workingPeakNm: 530e3 });
});

it('gives no band without a basis', () => {
  expect(advisor(400e3, {}, 9).advise({})).toMatchObject({ verdict: 'too-little-history', band: null });
  expect(advisor(400e3, { joint: { maxTorqueNm: null } }).advise({}).verdict).toBe('maximum-unknown');
});

it("gives the pressure of a limiter on another shaft from that shaft's torque", () => {
  const { asked } = advisor(400e3, { limiter: { torqueRatio: 0.5 } }).advise({ setTorqueNm: 600e3 });
  expect(asked).toMatchObject({ limiterTorqueNm: 300e3, pressureMPa: 50 });
});
