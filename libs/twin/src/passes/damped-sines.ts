import { leastSquares, polynomialColumns } from './least-squares.js';

export interface DampedSine {
  /** Radians for each sample. */
  turn: number;
  /** Nepers for each sample. */
  decay: number;
  /** At the first sample. */
  amplitude: number;
  /** The standard error of `turn`, which is nearly that of `decay` too. */
  error: number;
}

export interface DampedSines {
  sines: DampedSine[];
  /** The share of the movement about the trend that they explain together. */
  explained: number;
}

const MAX_STEPS = 12;

/**
 * Gauss-Newton steps on a parabola plus, for each guess, exp(-decay i) (a cos(turn i) + b sin(turn i)). Null if they
 * do not settle near the guesses.
 */
export function fitDampedSines(values: Float64Array, guessedTurns: readonly number[]): DampedSines | null {
  const { length } = values;
  const trend = polynomialColumns(length, 2);
  const aboutTrend = leastSquares(trend, values);
  if (!aboutTrend) return null;
  const terms = guessedTurns.map((turn) => new Term(turn, length));
  const shapes = [...trend, ...terms.flatMap(({ cosine, sine }) => [cosine, sine])];
  const withSlopes = [...shapes, ...terms.flatMap(({ byDecay, byTurn }) => [byDecay, byTurn])];
  for (let step = 0; step < MAX_STEPS; step++) {
    for (const term of terms) term.fillShapes();
    const linear = leastSquares(shapes, values);
    if (!linear) return null;
    terms.forEach((term, n) => term.fillSlopes(linear.coefficients.subarray(trend.length + 2 * n)));
    const full = leastSquares(withSlopes, values);
    if (!full) return null;
    const strides = terms.map((term, n) => term.step(full.coefficients.subarray(shapes.length + 2 * n)));
    if (terms.some(({ turn }, n) => Math.abs(turn / guessedTurns[n]! - 1) > 0.25)) return null;
    if (Math.max(...strides) > 2e-4) continue;
    const variance = full.misfit / (length - withSlopes.length);
    const sines = terms.map(({ turn, decay, amplitude }, n) => {
      const error = Math.sqrt(variance * full.varianceOf(shapes.length + 2 * n + 1));
      return { turn, decay, amplitude, error };
    });
    return { sines, explained: 1 - linear.misfit / aboutTrend.misfit };
  }
  return null;
}

/** One damped sine of a fit, with its columns. */
class Term {
  decay: number;
  amplitude = 0;
  readonly cosine: Float64Array;
  readonly sine: Float64Array;
  readonly byDecay: Float64Array;
  readonly byTurn: Float64Array;

  constructor(
    public turn: number,
    length: number,
  ) {
    this.decay = 0.04 * turn;
    this.cosine = new Float64Array(length);
    this.sine = new Float64Array(length);
    this.byDecay = new Float64Array(length);
    this.byTurn = new Float64Array(length);
  }

  fillShapes(): void {
    const { cosine, sine, turn, decay } = this;
    const [stepCos, stepSin] = [Math.exp(-decay) * Math.cos(turn), Math.exp(-decay) * Math.sin(turn)];
    for (let i = 0, cos = 1, sin = 0; i < cosine.length; i++) {
      cosine[i] = cos;
      sine[i] = sin;
      cos = cosine[i]! * stepCos - sin * stepSin;
      sin = cosine[i]! * stepSin + sin * stepCos;
    }
  }

  fillSlopes([a = 0, b = 0]: Float64Array): void {
    const { cosine, sine, byDecay, byTurn } = this;
    this.amplitude = Math.hypot(a, b);
    for (let i = 0; i < cosine.length; i++) {
      byDecay[i] = -i * (a * cosine[i]! + b * sine[i]!);
      byTurn[i] = i * (b * cosine[i]! - a * sine[i]!);
    }
  }

  /** Gives the size of the step that was asked for, as a share of `turn`. */
  step([decayStep = 0, turnStep = 0]: Float64Array): number {
    const stride = Math.hypot(decayStep, turnStep) / this.turn;
    const restraint = Math.min(1, 0.05 / stride);
    this.decay += decayStep * restraint;
    this.turn += turnStep * restraint;
    return stride;
  }
}
