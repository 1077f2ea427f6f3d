import { Refusal } from './refusal.js';
import type { Pacing } from './time-track.js';

export interface StampedRow {
  atMs: number;
  /** The torque's cell. */
  text: string;
}

/** How far a given rate may be from the one that the stamps show. */
const RATE_TOLERANCE = 0.05;

/**
 * Judges the first stamps of a file. Gives the pacing for stamps that are coarser than the rows; null when the stamps
 * alone will do.
 */
export function checkPace(rows: StampedRow[], rateHz: number | undefined): Pacing | null {
  const steps = rows.slice(1).map((row, index) => ({ ms: row.atMs - rows[index]!.atMs, row, before: rows[index]! }));
  if (steps.filter(({ ms }) => ms < 0).length > steps.length / 2) {
    throw new Refusal('The rows run backwards in time', 'Sort them with the oldest first');
  }
  const rising = steps.flatMap(({ ms }, index) => (ms > 0 ? { ms, index } : []));
  const resolutionMs = rising.map(({ ms }) => ms).sort((a, b) => a - b)[rising.length >> 1] ?? Infinity;
  // From one change of the stamp to another, leaving gaps out.
  const ticks = rising.slice(1).map(({ ms, index }, at) => ({ ms, rows: index - rising[at]!.index }));
  const usual = ticks.filter(({ ms }) => ms <= 2.5 * resolutionMs);
  const shownHz = (1000 * usual.reduce((sum, { rows }) => sum + rows, 0)) / usual.reduce((sum, { ms }) => sum + ms, 0);
  const shown = Number(shownHz.toPrecision(4));

  if (rateHz !== undefined && Math.abs(shownHz / rateHz - 1) > RATE_TOLERANCE) {
    throw new Refusal(
      `The file's times show ${shown} rows a second, but --rate says ${rateHz}`,
      'Leave --rate out, correct the times with --time-unit, or set them aside with --time none',
    );
  }
  const shared = steps.filter(({ ms }) => ms === 0);
  const differing = shared.filter(
    ({ row, before }) => row.text !== before.text && row.text !== '' && before.text !== '',
  );
  if (rateHz !== undefined) return shared.length > 0 ? { periodMs: 1000 / rateHz, resolutionMs } : null;
  if (differing.length < Math.max(2, steps.length / 50)) return null;
  throw new Refusal(
    'Several rows share one time, so the times are coarser than the sampling',
    `Give the sampling rate, as in --rate ${Number.isFinite(shown) ? `${shown}, which the first rows suggest` : '1000'}`,
  );
}
