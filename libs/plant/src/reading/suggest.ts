import { distance } from 'fastest-levenshtein';

function comparable(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** The known name that a wrong one was most likely meant to be. */
export function nearestName(wrong: string, known: readonly string[]): string | undefined {
  const wanted = comparable(wrong);
  const [best] = known
    .map((name) => ({ name, edits: distance(wanted, comparable(name)) }))
    .sort((a, b) => a.edits - b.edits);
  if (best && best.edits <= Math.max(wanted.length > 3 ? 2 : 1, wanted.length / 4)) return best.name;
  const holds = (whole: string, part: string): boolean => part.length > 3 && whole.includes(part);
  return known.find((name) => holds(wanted, comparable(name)) || holds(comparable(name), wanted));
}

/** A cure that offers the nearest name, or else all of them. */
export function suggestName(wrong: string, known: readonly string[]): string {
  const nearest = nearestName(wrong, known);
  return nearest === undefined ? `Use one of ${known.join(', ')}` : `Did you mean ${nearest}?`;
}
