import { serialKey, type Fitting, type KnownPart } from './part-register.js';

export interface Clash {
  part: KnownPart;
  first: Fitting;
  second: Fitting;
}

/** A part that is fitted to one drive before it has left another; null if there is none. */
export function findClash(parts: readonly KnownPart[]): Clash | null {
  for (const part of parts) {
    const fittings = part.fittings.filter(({ fromMs, toMs }) => toMs === null || toMs !== fromMs);
    for (const [i, second] of fittings.entries()) {
      const first = fittings[i - 1];
      if (first && (first.toMs ?? Infinity) > (second.fromMs ?? -Infinity)) return { part, first, second };
    }
  }
  return null;
}

/** By its id or its serial number. */
export function findPart(parts: readonly KnownPart[], name: string): KnownPart | undefined {
  return (
    parts.find(({ id }) => id === name) ??
    parts.find(({ serial }) => serial !== null && serialKey(serial) === serialKey(name))
  );
}
