import type { Span } from '../../navigation/period.js';

const MIN_SPAN_MS = 20;
const MAX_SPAN_MS = 10 * 365 * 86_400_000;

/** A span in whole milliseconds, of a length that can be shown, moved back if it ends in the future. */
export function allowedSpan({ fromMs, toMs }: Span, nowMs: number): Span {
  const lengthMs = Math.round(Math.min(MAX_SPAN_MS, Math.max(MIN_SPAN_MS, toMs - fromMs)));
  const endMs = Math.max(lengthMs, Math.round(Math.min(nowMs, (fromMs + toMs + lengthMs) / 2)));
  return { fromMs: endMs - lengthMs, toMs: endMs };
}

/** `factor` times as long about its middle, and `shift` of its lengths later. */
export function moved({ fromMs, toMs }: Span, factor: number, shift: number): Span {
  const lengthMs = toMs - fromMs;
  const middleMs = fromMs + lengthMs * (0.5 + shift);
  return { fromMs: middleMs - (lengthMs * factor) / 2, toMs: middleMs + (lengthMs * factor) / 2 };
}
