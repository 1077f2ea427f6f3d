import type { Capture } from '@torquetwin/contracts/capture.js';

/** A pause of more than this many usual steps is a gap, not jitter. */
const GAP_STEPS = 2.5;

export interface Trace {
  seconds: number[];
  values: (number | null)[];
}

/** A captured signal between two times, with a null in each gap so that no line crosses it. */
export function traceOf(
  { offsetsSeconds, values }: Pick<Capture['signals'][number], 'offsetsSeconds' | 'values'>,
  [from, to]: [number, number],
): Trace {
  const samples = offsetsSeconds.map((at, i) => ({ at, value: values[i] ?? null })).sort((a, b) => a.at - b.at);
  const steps = samples.slice(1).map(({ at }, i) => at - samples[i]!.at);
  const usualStep = steps.toSorted((a, b) => a - b)[Math.floor((steps.length - 1) / 2)] ?? Infinity;
  const trace: Trace = { seconds: [], values: [] };
  for (const [i, { at, value }] of samples.entries()) {
    // One sample beyond each end carries the line to the chart's edge.
    if ((samples[i + 1]?.at ?? at) < from || (samples[i - 1]?.at ?? at) > to) continue;
    const last = trace.seconds.at(-1);
    if (last !== undefined && at - last > GAP_STEPS * usualStep) {
      trace.seconds.push((last + at) / 2);
      trace.values.push(null);
    }
    trace.seconds.push(at);
    trace.values.push(value);
  }
  return trace;
}

/** The directions in which a torque goes far enough for its limits to matter. */
export function loadedSigns(values: Trace['values']): number[] {
  const reach = (sign: number): number => values.reduce<number>((max, value) => Math.max(max, sign * (value ?? 0)), 0);
  return [1, -1].filter((sign) => (sign > 0 ? reach(1) >= reach(-1) / 2 : reach(-1) > reach(1) / 2));
}
