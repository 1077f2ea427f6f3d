import { describe, expect, it } from 'vitest';
import { summarise, type ReleaseHistory } from './release-summary.js';

const HOUR = 3_600_000;
const at = (hours: number) => new Date(hours * HOUR).toISOString();
const release = (hours: number, more: object = {}) =>
  ({ at: at(hours), cause: 'overload', status: 'confirmed', restoredAt: null, ...more }) as const;

function summary(given: Partial<ReleaseHistory>, fromHours: number | null = null, toHours = 100) {
  const history = { driveId: 'f1', releases: [], restorationsMs: [], releasedNow: false, ...given };
  return summarise(history, fromHours === null ? null : fromHours * HOUR, toHours * HOUR);
}

describe('the summary of a drive', () => {
  // Down for 1 h, 0.5 h (the pressure was back before the record) and 1.5 h.
  const history = {
    releases: [
      release(10),
      release(30, { cause: 'premature', restoredAt: at(30.5) }),
      release(40, { status: 'suspected' }),
      release(70, { restoredAt: at(71.5) }),
    ],
    restorationsMs: [11 * HOUR, 32 * HOUR],
  };

  it('does not end a downtime at a record that the sensor overruled', () => {
    const restorationsMs = [11 * HOUR];
    expect(summary({ releases: [release(10, { restoredAt: at(13) })], restorationsMs }).downtimeSeconds).toBe(3 * 3600);
    expect(summary({ releases: [release(10)], restorationsMs, releasedNow: true }).downtimeSeconds).toBe(90 * 3600);
  });

  it('counts releases by cause, and the time between and after them', () => {
    expect(summary(history)).toMatchObject({
      releases: { total: 3, overload: 2, premature: 1, unknown: 0, suspected: 1 },
      meanHoursBetweenReleases: 30,
      meanSecondsToRestore: 3600,
      downtimeSeconds: 3 * 3600,
      shearTubesUsed: 3,
    });
  });

  it('cuts downtime at the ends of the period', () => {
    expect(summary(history, 10.75, 30.25)).toMatchObject({
      releases: { total: 1 },
      meanHoursBetweenReleases: null,
      meanSecondsToRestore: 1800,
      downtimeSeconds: 1800,
      shearTubesUsed: 1,
    });
  });

  it('counts a tube for each release, and for each restoration that is not the first after one', () => {
    const restorationsMs = [13, 5, 11].map((hours) => hours * HOUR);
    expect(summary({ releases: [release(10), release(50)], restorationsMs }).shearTubesUsed).toBe(4);
    expect(summary({ releases: [release(10), release(50)], restorationsMs }, 10.5, 12).shearTubesUsed).toBe(0);
  });

  it('counts the time of a release that still waits', () => {
    expect(summary({ releases: [release(98)], releasedNow: true })).toMatchObject({
      downtimeSeconds: 7200,
      meanSecondsToRestore: null,
    });
  });

  it("does not take a later release's restoration for an end that nobody recorded", () => {
    expect(summary({ releases: [release(10), release(50)], restorationsMs: [51 * HOUR] })).toMatchObject({
      downtimeSeconds: 3600,
      releasesWithUnknownEnd: 1,
    });
    expect(summary({ releases: [release(10)] }).downtimeSeconds).toBeNull();
  });
});
