import type { Pass } from '@torquetwin/contracts/pass.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import type { MeasuredPass } from './open-pass.js';

export function toDigits(value: number, digits: number): number;
export function toDigits(value: number | null, digits: number): number | null;
export function toDigits(value: number | null, digits: number): number | null {
  return value === null ? null : Number(value.toPrecision(digits));
}

/** A pass as it is stored and shown. Figures that are worked out keep no more digits than they can mean. */
export function passRecord(measured: MeasuredPass, known: Pick<Pass, 'product' | 'estimated' | 'clipped'>): Pass {
  const { steadyNm, bite } = measured;
  return {
    startAt: toInstant(Math.round(measured.startMs - 0.01)),
    durationSeconds: Math.round(measured.durationMs - 0.01) / 1000,
    peakNm: Math.abs(measured.peakNm),
    steadyNm: toDigits(steadyNm, 6),
    taf: toDigits(bite.taf, 4),
    ringHz: toDigits(bite.ringHz, 4),
    damage: toDigits(measured.damage, 7),
    dampingRatio: toDigits(bite.dampingRatio, 3),
    minMarginNm: toDigits(measured.minMarginNm, 6),
    direction: measured.forward ? 'forward' : 'reverse',
    ...known,
    cutShort: false,
    partial: measured.partial,
    idleNm: toDigits(measured.idleNm, 5),
  };
}
