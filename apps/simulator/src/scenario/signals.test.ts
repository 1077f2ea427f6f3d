import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { parseScenario } from './read-scenario.js';
import { recording } from './recording.js';
import { simulate } from './scenario-script.js';

// With no spread, the finishing stand's strips run from 2 to 9.5 s, from 14 to 21.5 s, and so on.
const scenarioOf = (seconds: number, text: string) =>
  parseScenario(
    `duration: ${seconds} s\n${text.includes('rolling:') ? '' : 'rolling: { spread: 0 }\n'}${text}`,
    'a.yaml',
  ).scenario;

/** For each millisecond, in kNm, MPa and rpm: what the sensors read, and what the shaft and the oil really do. */
function watch(seconds: number, text = '') {
  const drive = simulate(scenarioOf(seconds, text));
  const sample = new Float64Array(1);
  return Array.from({ length: seconds * 1000 }, (_, ms) => {
    drive.run(sample);
    const [torque, shaft] = [sample[0]! / 1000, drive.shaftNm / 1000];
    const [pressure, oil] = [drive.readPressureMPa(), drive.line.limiter.pressureMPa];
    return { ms, torque, shaft, pressure, oil, rpm: drive.readSpeedRpm() };
  });
}

/** What an event adds to each reading of torque. It must leave the shaft alone. */
function addedBy(seconds: number, event: string) {
  const [faulty, sound] = [watch(seconds, `events: [${event}]`), watch(seconds)];
  expect(faulty.findIndex(({ shaft }, ms) => shaft !== sound[ms]!.shaft)).toBe(-1);
  return faulty.map((row, ms) => ({ ...row, added: row.torque - sound[ms]!.torque }));
}

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const deviation = (values: number[]) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);
const torques = (rows: { torque: number }[]) => rows.map(({ torque }) => torque);
const timesOf = (rows: { ms: number }[]) => rows.map(({ ms }) => ms);

/** One line of the Fourier series of values at 1 kHz. */
function amplitudeAt(hz: number, values: number[]) {
  const part = (wave: (rad: number) => number) => mean(values.map((v, ms) => v * wave((Math.PI * hz * ms) / 500)));
  return 2 * Math.hypot(part(Math.sin), part(Math.cos));
}

describe('the ordinary signal', () => {
  it.each([
    [300, ''],
    [100, 'drive: { torqueNoise: 0.23 kNm, rollInertia: 1500 kg m2 }'],
  ])('idles in the proportions of a measured reversing mill, at a rolling torque of %d kNm', (load, drive) => {
    const rolling = `rolling: { torque: ${load} kNm, length: 2 s, pause: 10 s, spread: 0 }`;
    const rows = watch(50, `stand: roughing\n${drive}\n${rolling}\nevents: [{ at: 20 s, type: stop }]`);
    const percents = (from: number) => torques(rows.slice(from * 1000, (from + 4) * 1000)).map((v) => (100 * v) / load);
    const [backwards, forwards, still] = [percents(10), percents(22), percents(40)];
    expect([backwards, forwards, still].map(mean)).toEqual([0, 6, 3].map((level) => expect.closeTo(level, 0.5)));
    for (const turning of [backwards, forwards]) expect(deviation(turning)).toBeCloseTo(0.46, 1);
    expect(deviation(still)).toBeCloseTo(0.23, 1);
  });

  it("carries the gauge's noise and zero error, and no other error", () => {
    const errors = watch(50, 'drive: { zeroError: -2 % }').map(({ torque, shaft }) => torque - shaft);
    expect(mean(errors)).toBeCloseTo(-0.02 * 215, 1.7);
    expect(deviation(errors)).toBeCloseTo(0.7, 1.7);
  });

  it('follows a schedule of short passes, back and forth', () => {
    const rows = watch(
      12,
      `stand: roughing
drive: { stiffness: 90000 kNm/rad, rollInertia: 1200 kg m2 }
rolling:
  { rise: 20 ms, fall: 20 ms, spread: 0, schedule: [{ torque: 400 kNm, length: 80 ms }, { torque: 300 kNm, length: 0.6 s }] }`,
    );
    const [forwards, backwards] = [rows.filter(({ shaft }) => shaft > 200), rows.filter(({ shaft }) => shaft < -150)];
    // Two of the first kind, and one of the second.
    expect([forwards.length / 160, backwards.length / 600]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
    expect(mean(backwards.map(({ shaft }) => shaft)) / -310).toBeCloseTo(1, 1);
  });
});

describe('a fault of the torque gauge', () => {
  const changed = (rows: ReturnType<typeof addedBy>) => rows.filter(({ added }) => added !== 0);

  it('spike: one sample', () => {
    const rows = addedBy(5, '{ at: 4 s, type: spike, reads: -900 kNm }');
    expect(changed(rows)).toMatchObject([{ ms: 4000, torque: -900 }]);
  });

  it.each([
    ['', 0],
    ['reads: 1 MNm,', 1000],
  ])('dropout { %s }: flat for its time', (reads, kNm) => {
    const rows = changed(addedBy(5, `{ at: 4 s, type: dropout, ${reads} for: 70 ms }`));
    expect(rows).toMatchObject(Array.from({ length: 70 }, (_, i) => ({ ms: 4000 + i, torque: kNm })));
  });

  it('clipping: in both directions, and only beyond the range', () => {
    const sound = torques(watch(15, 'stand: roughing'));
    const clipped = torques(watch(15, 'stand: roughing\nevents: [{ at: 0 s, type: clipping, range: 350 kNm }]'));
    expect([Math.min(...clipped), Math.max(...clipped)]).toEqual([-350, 350]);
    expect(clipped.filter((kNm) => Math.abs(kNm) < 350)).toEqual(sound.filter((kNm) => Math.abs(kNm) < 350));
  });

  it('shunt-check: a flat step, at a standstill', () => {
    const rows = watch(25, 'events: [{ at: 0 s, type: shunt-check, adds: 500 kNm, for: 10 s, downtime: 20 s }]');
    const shunted = rows.filter(({ torque }) => torque > 250);
    expect(shunted).toHaveLength(10_000);
    expect(shunted.filter(({ rpm, shaft }) => rpm !== 0 || Math.abs(shaft) > 0.1)).toEqual([]);
    expect(mean(torques(shunted))).toBeCloseTo(500 + 0.03 * 215, 1);
  });

  it('zero-drift: a straight line that stays, and a second adds to the first', () => {
    const rows = addedBy(
      8,
      '{ at: 1 s, type: zero-drift, by: 40 kNm, over: 4 s }, { at: 7 s, type: zero-drift, by: -50 kNm }',
    );
    expect([999, 1999, 6000, 7000].map((ms) => rows[ms]!.added)).toEqual(
      [0, 10, 40, -10].map((v) => expect.closeTo(v)),
    );
  });

  it('hum: at its frequency, for its time', () => {
    const added = addedBy(3, '{ at: 1 s, type: hum, amplitude: 12 kNm, frequency: 60 Hz, for: 1 s }').map(
      (row) => row.added,
    );
    expect([0, 1000, 2000].map((ms) => amplitudeAt(60, added.slice(ms, ms + 1000)))).toEqual([
      0,
      expect.closeTo(12),
      0,
    ]);
  });

  it('crosstalk: once a turn', () => {
    const added = addedBy(8, '{ at: 0 s, type: crosstalk, amplitude: 20 kNm }').map((row) => row.added);
    expect(amplitudeAt(45 / 60, added)).toBeCloseTo(20, 0);
  });
});

describe('the pressure sensor', () => {
  it('misreads once', () => {
    const rows = watch(2, 'events: [{ at: 1 s, type: bad-pressure-reading, reads: 12 MPa }]');
    expect(rows.filter(({ pressure }) => pressure < 79)).toMatchObject([{ ms: 1000, pressure: 12, oil: 80 }]);
  });

  it('holds each value until its next update, a bad one too', () => {
    const rows = watch(
      2,
      'events: [{ at: 0 s, type: slow-pressure, updateEvery: 0.5 s }, { at: 0.7 s, type: bad-pressure-reading }]',
    );
    const updates = rows.filter(({ pressure }, ms) => ms > 0 && pressure !== rows[ms - 1]!.pressure);
    expect(timesOf(updates)).toEqual([499, 999, 1499, 1999]);
    expect(rows.filter(({ pressure }) => pressure === 0)).toHaveLength(500);
  });

  it('falls to 1 / e in its lag, after the oil has gone', () => {
    const rows = watch(
      5,
      'events: [{ at: 0 s, type: slow-pressure, updateEvery: 0 s, lag: 0.4 s }, { at: 4 s, type: tube-failure }]',
    );
    expect(rows[4405]).toMatchObject({ oil: 0, pressure: expect.closeTo(80 / Math.E, 0) });
  });
});

describe('a fitter', () => {
  it('pumps by hand in strokes that sag, goes too far, and bleeds off before the stand starts', () => {
    const rows = watch(66, 'events: [{ at: 3 s, type: tube-failure, downtime: 54 s, pump: hand }]').slice(4000);
    const crests = rows.filter(({ oil }, i) => oil > (rows[i - 1]?.oil ?? oil) && oil > (rows[i + 1]?.oil ?? oil));
    const pumping = rows.filter(({ oil }) => oil > 0 && oil !== 80);
    expect(crests).toHaveLength(18);
    expect(crests.at(-1)!.oil / 80).toSatisfy((share) => share > 1.03 && share < 1.06);
    expect(pumping.filter(({ rpm }) => rpm !== 0)).toEqual([]);
    expect(rows.at(-1)).toMatchObject({ oil: 80, shaft: expect.closeTo(225, -2) });
  });

  it('tops up at rest: the pressure first falls, and a leak goes on', () => {
    const leak = '{ at: 0 s, type: leak, loses: 0.1 MPa, per: 1 s }';
    const rows = watch(40, `events: [${leak}, { at: 0 s, type: top-up, downtime: 30 s }]`);
    const low = rows.filter(({ oil }) => oil < 72);
    expect(low.length).toBeGreaterThan(3000);
    expect(low.filter(({ rpm, oil }) => rpm !== 0 || oil < 60)).toEqual([]);
    // The work ends 3 s before the stand starts, at 29 s.
    expect([28_999, 38_999].map((ms) => rows[ms]!.oil)).toEqual([expect.closeTo(80), expect.closeTo(79)]);
  });

  it('cannot top up a limiter whose tube is cut', () => {
    const events = '{ at: 0 s, type: cold-slab, torque: 700 kNm }, { at: 5 s, type: top-up }';
    expect(watch(45, `events: [${events}]`).findLast(({ oil }) => oil > 0)!.ms).toBeLessThan(2500);
  });
});

describe('a recording with few rows', () => {
  const rowsOf = (seconds: number, everyMs: number, events: string) =>
    parse<Record<string, string>>(
      [...recording(scenarioOf(seconds, `recordEvery: ${everyMs} ms\nevents: [${events}]`))].join(''),
      {
        columns: true,
      },
    );

  it('has a spike and a bad reading that fall between its rows', () => {
    const rows = rowsOf(
      2,
      50,
      '{ at: 1.01 s, type: spike, reads: 777 kNm }, { at: 1.01 s, type: bad-pressure-reading }',
    );
    expect(rows.filter((row) => row.torque_kNm === '777.00' || row.pressure_MPa === '0.00')).toMatchObject([
      { time_s: '1.050', torque_kNm: '777.00', pressure_MPa: '0.00' },
    ]);
  });

  it('has the same pumping, held pressure and drift at a standstill as one with every row', () => {
    const events = `{ at: 0 s, type: top-up, downtime: 60 s }, { at: 0 s, type: slow-pressure, updateEvery: 0.7 s },
      { at: 20 s, type: zero-drift, by: 90 kNm, over: 30 s }`;
    const all = watch(60, `events: [${events}]`);
    const rows = rowsOf(60, 2000, events);
    expect(rows.map((row) => [Number(row.pressure_MPa), Number(row.torque_kNm)])).toEqual(
      rows.map((_, i) => [expect.closeTo(all[2000 * i]!.pressure, 1), expect.closeTo(all[2000 * i]!.torque, -1)]),
    );
  });
});
