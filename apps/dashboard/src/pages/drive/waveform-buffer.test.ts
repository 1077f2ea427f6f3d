import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WaveformBuffer } from './waveform-buffer.js';

function bufferOf(...blocks: [number, (number | null)[]][]) {
  const buffer = new WaveformBuffer();
  for (const [t0Ms, values] of blocks) buffer.add({ t0Ms, periodMs: 10, values });
  return buffer;
}
const shown = (buffer: WaveformBuffer) => buffer.view({ fromMs: 0, toMs: 1000 }, 1000).values;

test('thinning keeps the extremes, and time in order', () => {
  fc.assert(
    fc.property(fc.array(fc.integer(), { minLength: 1, maxLength: 500, size: 'max' }), (samples) => {
      const { x, values } = bufferOf([0, samples]).view({ fromMs: 0, toMs: 5000 }, 10);
      expect(values.length).toBeLessThanOrEqual(20);
      expect(values).toEqual(expect.arrayContaining([Math.min(...samples), Math.max(...samples)]));
      expect(x).toEqual([...new Set(x)].sort((a, b) => a - b));
    }),
  );
});

test('a missing block and a bad sample break the line, and blocks that join do not', () => {
  expect(shown(bufferOf([0, [1, 2]], [20, [3, null, 4]], [200, [5]]))).toEqual([1, 2, 3, null, 4, null, 5]);
});

test('stored data fills a gap, and leaves the live samples as they are', () => {
  const buffer = bufferOf([0, [1, 2]]);
  buffer.popGapMs();
  buffer.add({ t0Ms: 60, periodMs: 10, values: [7, 8] });
  expect([buffer.popGapMs(), buffer.popGapMs()]).toEqual([10, null]);
  const items = [0, 20, 40, 60].map((ms) => ({ at: new Date(ms).toISOString(), min: ms, mean: ms, max: ms + 1 }));
  buffer.fill({ items, stepSeconds: 0.02, next: null, unit: 'Nm', notice: null, codedNotice: null });
  expect(shown(buffer)).toEqual([1, 2, 20, 21, 40, 41, 7, 8]);
});

test('only the last half minute is kept', () => {
  const buffer = bufferOf(
    ...Array.from({ length: 3600 }, (_, second): [number, number[]] => [second * 1000, [second]]),
  );
  expect(buffer.view({ fromMs: 0, toMs: 3_600_000 }, 3600).values[0]).toBe(3569);
});

test('it starts again when the clock is set back', () => {
  expect(shown(bufferOf([900_000, [1]], [0, [2]]))).toEqual([2]);
});
