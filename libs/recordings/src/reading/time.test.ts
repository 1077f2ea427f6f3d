import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { RecordingOptions } from './options.js';
import { readContent, refusalOf } from './recording.fixture.js';

const START_MS = Date.UTC(2026, 0, 31, 14, 5, 59, 500);
const table = (title: string, times: (string | number)[]) =>
  `${title};torque_Nm\n${times.map((time, index) => `${time};${index}\n`).join('')}`;
const three = (write: (clock: string) => string) => ['05:59.500', '05:59.750', '06:00.000'].map(write);

describe('dates and times', () => {
  it.each<[string, string, (string | number)[], RecordingOptions?]>([
    ['ISO', 'time', three((clock) => `2026-01-31T14:${clock}Z`)],
    ['ISO with an offset', 'when', three((clock) => `2026-01-31T23:${clock}+09:00`)],
    ['local', 'time', three((clock) => `2026/01/31 23:${clock}`), { zone: 'Asia/Tokyo' }],
    ['German', 'Zeit', three((clock) => `31.01.2026 14:${clock.replace('.', ',')}`)],
    ['American', 'time', three((clock) => `1/31/2026 2:${clock} PM`)],
    ['a month by name', 'time', three((clock) => `31-Jan-2026 14:${clock}`)],
    ['date and time apart', 'Date;Time', three((clock) => `31/01/2026;14:${clock}`)],
    ['epoch s', 'timestamp', [0, 250, 500].map((ms) => (START_MS + ms) / 1000)],
    ['epoch ms', 'ts', [0, 250, 500].map((ms) => START_MS + ms)],
    ['epoch ns', 'time', [0, 250, 500].map((ms) => `${START_MS + ms}000000`)],
    [
      'spreadsheet days',
      'time',
      [0, 250, 500].map((ms) => (START_MS + ms) / 864e5 + 25_569),
      { units: { time: 'excel' } },
    ],
    ['seconds with a start', 'time_s', [7, 7.25, 7.5], { start: '2026-01-31T15:05:59.5+01:00' }],
  ])('%s', async (_, title, times, options) => {
    const read = await readContent(table(title, times), options);
    expect(read.timesMs()).toEqual([START_MS, START_MS + 250, START_MS + 500]);
    expect(read.dated).toBe(true);
  });

  it('never guesses between day and month', async () => {
    const text = table('time', ['01/02/2026 10:00:00', '01/02/2026 10:00:01']);
    expect(await refusalOf(text)).toMatch(/line 2: The date "01\/02\/2026".*--date-order dmy/);
    expect((await readContent(text, { dateOrder: 'dmy' })).timesMs()[0]).toBe(Date.UTC(2026, 1, 1, 10));
    expect((await readContent(text, { dateOrder: 'mdy' })).timesMs()[0]).toBe(Date.UTC(2026, 0, 2, 10));
    const proven = table('time', ['12/02/2026 23:59:59', '13/02/2026 00:00:00']);
    expect((await readContent(proven)).timesMs()[0]).toBe(Date.UTC(2026, 1, 12, 23, 59, 59));
  });

  it('follows the clocks back in autumn, and refuses the hour that spring skips', async () => {
    const autumn = ['01:30', '02:00', '02:30', '02:00', '02:30', '03:00'].map((clock) => `2026-10-25 ${clock}:00`);
    const read = await readContent(table('time', autumn), { zone: 'Europe/Berlin' });
    expect(read.timesMs()).toEqual(autumn.map((_, index) => Date.UTC(2026, 9, 24, 23, 30 + 30 * index)));
    const spring = table('time', ['2026-03-29 01:59:59', '2026-03-29 02:00:00']);
    expect(await refusalOf(spring, { zone: 'Europe/Berlin' })).toMatch(/line 3: .*skipped 2026-03-29 02:00.*--zone/);
  });

  it('carries a time of day over midnight', async () => {
    const read = await readContent(table('time', ['23:59:59', '00:00:00', '00:00:01']));
    expect([read.dated, read.timesMs()]).toEqual([false, [86_399_000, 86_400_000, 86_401_000]]);
  });

  it('asks for the rate where the stamps are coarser than the rows, and still sees a gap', async () => {
    const text = table(
      'time',
      [0, 1, 2, 3, 30].flatMap((second) =>
        Array<string>(4).fill(`1970-01-01 00:00:${String(second).padStart(2, '0')}`),
      ),
    );
    expect(await refusalOf(text)).toMatch(/coarser.*--rate 4, which/);
    expect(await refusalOf(text, { rateHz: 100 })).toMatch(/show 4 rows a second, but --rate says 100/);
    expect((await readContent(text, { rateHz: 4 })).timesMs().slice(14, 18)).toEqual([3500, 3750, 30_000, 30_250]);
  });

  it('refuses time that runs backwards, starts anew, or may be days', async () => {
    const counted = Array.from({ length: 30 }, (_, index) => index);
    expect(await refusalOf(table('time_s', counted.toReversed()))).toMatch(/backwards.*oldest first/);
    expect(await refusalOf(table('time_s', [...counted, ...counted]))).toMatch(/line 32: The time goes back/);
    expect(await refusalOf(table('time', ['46053.5', '46053.6']))).toMatch(/seconds or a spreadsheet's date/);
  });
});

describe('sample blocks', () => {
  it('leave a gap empty, and follow a change of rate', async () => {
    const fast = (fromMs: number) => Array.from({ length: 50 }, (_, index) => fromMs + 10 * index);
    const times = [...fast(0), ...fast(60_000), ...[1, 2, 3, 4, 5, 6, 7].map((second) => 60_490 + 1000 * second)];
    const read = await readContent(table('time_ms', times));
    expect(read.timesMs()).toEqual(times);
    const coveredMs = read.blocks.reduce((sum, { periodMs, values }) => sum + periodMs! * values.length, 0);
    expect(coveredMs).toBeCloseTo(500 + 490 + 8000);
  });

  it('keep every sample near its stamp and never overlap, whatever the steps', async () => {
    const step = fc.oneof(
      { weight: 30, arbitrary: fc.integer({ min: 8, max: 12 }) },
      { weight: 1, arbitrary: fc.integer({ min: 1, max: 1e5 }) },
    );
    const property = fc.asyncProperty(
      fc.array(step, { minLength: 1, maxLength: 200, size: 'max' }),
      fc.constantFrom(1, 1, 90),
      async (steps, repeats) => {
        let atMs = 0;
        const times = Array.from({ length: repeats }, () => steps)
          .flat()
          .map((stepMs) => (atMs += stepMs));
        const { blocks, values } = await readContent(table('time_ms', times));
        expect(values().every((value, index) => value === index) && values().length).toBe(times.length);
        let endMs = -Infinity;
        for (const { t0Ms, periodMs, values: indices } of blocks) {
          const offMs = Math.max(...indices.map((row, index) => Math.abs(t0Ms + index * periodMs! - times[row]!)));
          if (offMs > periodMs! / 2 + 1e-3 || t0Ms < endMs - 1e-3)
            throw new Error(`The block at ${t0Ms} ms is out of place.`);
          endMs = t0Ms + indices.length * periodMs!;
        }
      },
    );
    await fc.assert(property, { seed: 21, numRuns: 25 });
  });

  it('give a rarely sampled signal before the torque that it holds for', async () => {
    const rows = Array.from({ length: 20_000 }, (_, ms) => `${ms},${ms},${ms % 1000 === 0 ? 80 : ''}\n`);
    const read = await readContent(`time_ms,torque_Nm,pressure_MPa\n${rows.join('')}`);
    expect([read.values('pressure').length, read.skipped]).toEqual([20, []]);
    let pressureToMs = 0;
    for (const { signal, t0Ms, periodMs, values } of read.blocks) {
      const toMs = t0Ms + values.length * periodMs!;
      if (signal === 'pressure') pressureToMs = toMs;
      else expect(toMs).toBeLessThanOrEqual(pressureToMs);
    }
  });
});
