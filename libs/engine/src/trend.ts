import type { Message } from '@torquetwin/contracts/message.js';
import { english, msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import type { Trend, TrendQuery } from '@torquetwin/contracts/trend.js';
import { meanOf, type Buckets } from '@torquetwin/storage/series/buckets.js';

const DEFAULT_SPAN_MS = 3_600_000;

export function spanOf(
  { from, to }: Pick<TrendQuery, 'from' | 'to'>,
  nowMs: number,
  defaultMs = DEFAULT_SPAN_MS,
): { fromMs: number; toMs: number } {
  const toMs = to ?? nowMs;
  const fromMs = from ?? toMs - defaultMs;
  if (fromMs < toMs) return { fromMs, toMs };
  throw Refusal.ofField('from', msg('field.after-to'));
}

export function trendOf({ byStartMs, stepMs }: Buckets, unit: string, notice: Message | null): Trend {
  const items = [...byStartMs]
    .sort(([a], [b]) => a - b)
    .map(([atMs, bucket]) => ({ at: toInstant(atMs), min: bucket.min, mean: meanOf(bucket), max: bucket.max }));
  return {
    items,
    next: null,
    stepSeconds: stepMs / 1000,
    unit,
    notice: notice && english(notice),
    codedNotice: notice,
  };
}
