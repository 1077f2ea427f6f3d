/** One step: `["key"]`, `['key']`, or a name or index between dots and brackets. */
const STEP = /\["([^"]*)"\]|\['([^']*)'\]|([^.[\]]+)/g;

/** An own member of an object, or an item of a list. */
export function member(node: unknown, key: string): unknown {
  if (typeof node !== 'object' || node === null || !Object.hasOwn(node, key)) return undefined;
  return Array.isArray(node) && key === 'length' ? undefined : (node as Record<string, unknown>)[key];
}

/**
 * What a path such as `stands[0].torque` leads to, followed by everything around it from the inside out.
 * The first entry is undefined when the path leads nowhere. A key that is spelt like the whole path wins.
 */
export function follow(document: unknown, path: string): unknown[] {
  const literal = member(document, path);
  if (literal !== undefined) return [literal, document];
  const nodes = [document];
  for (const [, doubleQuoted, singleQuoted, plain] of path.replace(/^\$(?=$|[.[])/, '').matchAll(STEP)) {
    nodes.unshift(member(nodes[0], doubleQuoted ?? singleQuoted ?? plain!));
  }
  return nodes;
}
