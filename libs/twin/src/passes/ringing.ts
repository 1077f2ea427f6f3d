import FFT from 'fft.js';
import { fitDampedSines, type DampedSine } from './damped-sines.js';
import { leastSquares, polynomialColumns } from './least-squares.js';

import { median } from '../median.js';

export interface Ringing {
  /** The frequency as it is seen, damping included. */
  hz: number;
  dampingRatio: number | null;
}

const MIN_HZ = 2;
const MAX_HZ = 120;
const MIN_SAMPLES_PER_CYCLE = 5;
const MIN_CYCLES = 2;
const MAX_CYCLES = 10;
/** Spectral lines that are tried, since mains hum or an eccentric roll may be stronger than the ringing. */
const CANDIDATES = 3;
/** Standard errors, as shares. Three of the first are 2 %. */
const MAX_FREQUENCY_ERROR = 0.0066;
const MAX_DAMPING_ERROR = 0.15;
/** The least share of the movement about the trend that the ringing must explain. */
const MIN_EXPLAINED = 0.5;
/** What dies away more slowly than this is forced from outside. */
const MIN_DAMPING_RATIO = 0.002;

/** A second line is fitted along with the first when it has this share of its power, and so many times the noise's. */
const SECOND_LINE = { share: 0.02, overNoise: 30 };

interface Line {
  hz: number;
  power: number;
  /** Its power over that of the middling frequency. */
  overNoise: number;
}

const transforms = new Map<number, { fft: FFT; input: number[]; output: number[] }>();

/**
 * The one or two dying oscillations in evenly spaced values that begin on the rise to their first crest, the stronger
 * first. The spectrum suggests frequencies, and damped sines on a parabola are fitted from there. Only those count
 * whose frequency the fit pins down.
 */
export function findRinging(values: Float64Array, rateHz: number): Ringing[] {
  const lines = strongestLines(values, rateHz);
  const attempts = lines.map(({ hz }) => [hz]);
  const [first, second] = lines;
  if (first && second && second.power > SECOND_LINE.share * first.power && second.overNoise > SECOND_LINE.overNoise) {
    attempts.unshift([first.hz, second.hz]);
  }
  for (const guessesHz of attempts) {
    const modes = fitFromFirstCrest(values, rateHz, guessesHz);
    if (modes.length > 0) return modes;
  }
  return [];
}

function strongestLines(values: Float64Array, rateHz: number): Line[] {
  const { length } = values;
  const columns = polynomialColumns(length, 2);
  const trend = leastSquares(columns, values);
  if (!trend || length < MIN_CYCLES * MIN_SAMPLES_PER_CYCLE) return [];
  const size = 2 ** Math.ceil(Math.log2(length * 1.3));
  let transform = transforms.get(size);
  if (!transform) {
    const zeros = (count: number): number[] => Array.from(new Float64Array(count));
    transforms.set(size, (transform = { fft: new FFT(size), input: zeros(size), output: zeros(2 * size) }));
  }
  const { fft, input, output } = transform;
  const [level = 0, slope = 0, bend = 0] = trend.coefficients;
  const x = columns[1]!;
  // The taper favours the start, where the ringing is, over the noise that follows it.
  for (let i = 0; i < length; i++) {
    input[i] = (values[i]! - level - (slope + bend * x[i]!) * x[i]!) * (1 - i / length) ** 2;
  }
  input.fill(0, length);
  fft.realTransform(output, input);

  // A fast mode dies sooner, so its line is lower. Weighting by frequency evens that out.
  const power = (bin: number): number => bin * (output[2 * bin]! ** 2 + output[2 * bin + 1]! ** 2);
  const binHz = rateHz / size;
  const lines: Line[] = [];
  const lastBin = Math.ceil(Math.min(MAX_HZ, rateHz / MIN_SAMPLES_PER_CYCLE) / binHz);
  const noise = median(Array.from({ length: lastBin }, (_, i) => power(i + 1) / (i + 1)))!;
  for (let bin = Math.ceil(MIN_HZ / binHz); bin <= lastBin; bin++) {
    const [before, here, after] = [power(bin - 1), power(bin), power(bin + 1)];
    if (here <= before || here < after) continue;
    lines.push({
      hz: (bin + (after - before) / (2 * (2 * here - before - after))) * binHz,
      power: here,
      overNoise: here / bin / noise,
    });
  }
  const chosen: Line[] = [];
  for (const line of lines.sort((a, b) => b.power - a.power)) {
    if (chosen.length < CANDIDATES && chosen.every(({ hz }) => Math.abs(line.hz / hz - 1) > 0.15)) chosen.push(line);
  }
  return chosen;
}

function fitFromFirstCrest(values: Float64Array, rateHz: number, guessesHz: number[]): Ringing[] {
  const [longCycle, shortCycle] = [rateHz / Math.min(...guessesHz), rateHz / Math.max(...guessesHz)];
  // Until the first crest the load may still be rising, and the line is not yet swinging freely.
  let crest = 0;
  for (let i = 1; i < Math.min(longCycle, values.length); i++) if (values[i]! > values[crest]!) crest = i;
  // Means of neighbours have the same frequency and decay, and make the fit cheap.
  const stride = Math.max(1, Math.floor(shortCycle / 10));
  const span = Math.min(values.length - crest, MAX_CYCLES * longCycle, 3 * MAX_CYCLES * shortCycle);
  if (span < MIN_CYCLES * longCycle) return [];
  const thinned = new Float64Array(Math.floor(span / stride));
  if (thinned.length < 12 * guessesHz.length) return [];
  for (let i = 0; i < thinned.length * stride; i++) thinned[(i / stride) | 0]! += values[crest + i]! / stride;

  const fit = fitDampedSines(
    thinned,
    guessesHz.map((hz) => (2 * Math.PI * stride * hz) / rateHz),
  );
  if (!fit || fit.explained < MIN_EXPLAINED) return [];
  const sines = fit.sines.sort((a, b) => b.amplitude - a.amplitude);
  return sines.flatMap((sine) => ringingOf(sine, rateHz, stride) ?? []);
}

function ringingOf({ turn, decay, error }: DampedSine, rateHz: number, stride: number): Ringing | null {
  const hz = (turn * rateHz) / (2 * Math.PI * stride);
  const dampingRatio = decay / Math.hypot(decay, turn);
  const isSure = error <= MAX_FREQUENCY_ERROR * turn;
  const diesAway = dampingRatio >= MIN_DAMPING_RATIO && decay > 3 * error;
  const isResolved = hz >= MIN_HZ && hz * MIN_SAMPLES_PER_CYCLE <= rateHz * 1.02;
  if (!isSure || !diesAway || !isResolved) return null;
  return { hz, dampingRatio: error <= MAX_DAMPING_ERROR * decay ? dampingRatio : null };
}
