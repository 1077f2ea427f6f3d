/**
 * As `{ ...base, ...more }`, for an object that is read with every block. V8 gives each object that begins with a spread
 * a shape of its own, and with hundreds of drives no access to one stays in its caches.
 */
export function merged<Base extends object, More extends object>(
  base: Base,
  more: More,
): Omit<Base, keyof More> & More {
  return Object.assign({}, base, more);
}
