import { DAY_MS, type TimeFormat } from '../../format/time.js';

type Clock = Pick<TimeFormat, 'date' | 'time'>;

function milliseconds(ms: number): string {
  return String(Math.floor(ms) % 1000).padStart(3, '0');
}

/** The labels of a time axis, as fine as their step. Midnight is named by its date. */
export function timeTicks(ticksMs: number[], stepMs: number, { date, time }: Clock): string[] {
  return ticksMs.map((ms) => {
    if (stepMs >= 28 * DAY_MS) return date(ms).slice(0, 7);
    if (stepMs >= DAY_MS) return date(ms);
    if (stepMs >= 60_000) return time(ms) === '00:00:00' ? date(ms) : time(ms).slice(0, 5);
    return stepMs >= 1000 ? time(ms) : `${time(ms)}.${milliseconds(ms)}`;
  });
}

/** An instant under the cursor, with milliseconds where the chart is short enough to show them. */
export function instantText(ms: number, spanMs: number, { date, time }: Clock): string {
  return `${date(ms)} ${time(ms)}${spanMs <= 300_000 ? `.${milliseconds(ms)}` : ''}`;
}
