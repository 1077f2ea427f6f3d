/**
 * Cycles for each turn of the roll: its eccentricity, the joints, and a gear's teeth (assumed). The amplitudes give a
 * standard deviation of 1. Most of it is fast, as on a measured reversing mill.
 */
const WAVES = [
  { order: 1, amplitude: 0.5 },
  { order: 2, amplitude: 0.55 },
  { order: 127, amplitude: 1.2 },
];

/** A table, since three sines for each sample would double the model's cost. Its length is a power of two. */
const ONE_TURN = Float64Array.from({ length: 8192 }, (_, i) =>
  WAVES.reduce((sum, { order, amplitude }) => sum + amplitude * Math.sin((2 * Math.PI * order * i) / 8192), 0),
);

/** The shape of the torque's ripple at an angle of the roll. */
export function rippleAt(rollRad: number): number {
  return ONE_TURN[((rollRad * ONE_TURN.length) / (2 * Math.PI)) & (ONE_TURN.length - 1)]!;
}
