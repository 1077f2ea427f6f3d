/** The next of 1, 2, 5, 10, ... times a power of ten. */
export function roundStep(min: number): number {
  const decade = 10 ** Math.floor(Math.log10(min));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= min) ?? 10);
}
