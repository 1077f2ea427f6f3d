import { countBefore, endMs, type Stretch } from '@torquetwin/samples/block.js';
import type { StageContext } from '../stage.js';

export const TURNING_RPM = 1;

export type Motion = 'still' | 'turning' | 'unknown';

/** The motion of the shaft at the samples of a waveform before index `end`, from where the span before it ended. */
export interface MotionSpan {
  end: number;
  motion: Motion;
}

/** What the speed signal says of the shaft at each sample of a waveform. */
export function motionDuring(context: StageContext, torque: Stretch): MotionSpan[] {
  const { history } = context;
  const { length } = torque.values;
  if (!torque.late && !context.has('speed')) return [{ end: length, motion: 'unknown' }];
  const staleMs = context.staleAfterMs('speed');
  const spans: MotionSpan[] = [];
  let motion: Motion = 'unknown';
  let heldUntilMs = -Infinity;
  const change = (atMs: number, next: Motion): void => {
    if (next === motion) return;
    const end = countBefore(torque, atMs);
    if (end > (spans.at(-1)?.end ?? 0)) spans.push({ end, motion });
    motion = next;
  };
  const read = (atMs: number, rpm: number): void => {
    if (atMs > heldUntilMs) change(heldUntilMs, 'unknown');
    change(atMs, Number.isNaN(rpm) ? 'unknown' : Math.abs(rpm) < TURNING_RPM ? 'still' : 'turning');
    heldUntilMs = atMs + staleMs;
  };
  const held = history.heldAt('speed', torque.t0Ms, staleMs);
  if (held) read(held.atMs, held.value);
  for (const { t0Ms, periodMs, values } of history.read('speed', torque.t0Ms, endMs(torque))) {
    for (let i = 0; i < values.length; i++) read(t0Ms + i * periodMs, values[i]!);
  }
  if (heldUntilMs < endMs(torque)) change(heldUntilMs, 'unknown');
  if (length > (spans.at(-1)?.end ?? 0)) spans.push({ end: length, motion });
  return spans;
}
