const WILDCARD = /[+#]/;

/** Whether a filter takes in a topic (MQTT 3.1.1, section 4.7). */
export function matches(filter: string, topic: string): boolean {
  if (filter === topic) return true;
  return !keptFromWildcards(topic, filter) && join(filter, topic) === filter;
}

/**
 * Filters that take in all that the given ones do, and of which no two take in the same topic: a broker may
 * deliver a message once for each filter that matches, and a value with no time would then count twice.
 */
export function disjointFilters(filters: string[]): string[] {
  const disjoint: string[] = [];
  const waiting = [...filters];
  for (const filter of waiting) {
    const index = disjoint.findIndex((other) => join(other, filter) !== null);
    if (index < 0) disjoint.push(filter);
    else waiting.push(join(disjoint.splice(index, 1)[0]!, filter)!);
  }
  return disjoint;
}

function keptFromWildcards(topic: string, filter: string): boolean {
  return topic.startsWith('$') && /^[+#]/.test(filter);
}

/** The narrowest filter that takes in both, or null when they have no topic in common. */
function join(a: string, b: string): string | null {
  // Every filter of a plant meets every other one here, and few have a wildcard.
  if (!WILDCARD.test(a) && !WILDCARD.test(b)) return a === b ? a : null;
  if (keptFromWildcards(a, b) || keptFromWildcards(b, a)) return null;
  const left = a.split('/');
  const right = b.split('/');
  const levels: string[] = [];
  for (let i = 0; i < Math.max(left.length, right.length); i++) {
    const [x, y] = [left[i], right[i]];
    if (x === '#' || y === '#') return [...levels, '#'].join('/');
    if (x === undefined || y === undefined || (x !== y && x !== '+' && y !== '+')) return null;
    levels.push(x === y ? x : '+');
  }
  return levels.join('/');
}
