const fixed = (decimals: number) => (value: number) => value.toFixed(decimals);
const digits = (count: number) => (value: number) => String(Number(value.toPrecision(count)));

function torque(torqueNm: number): string {
  if (torqueNm < 0) return `-${torque(-torqueNm)}`;
  return torqueNm >= 1000 ? `${digits(4)(torqueNm / 1000)} kNm` : `${digits(4)(torqueNm)} Nm`;
}

function duration(seconds: number): string {
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${Number((seconds / 3600).toFixed(1))} h`;
}

/** Sums of sampling periods fall a little short of a round figure. */
const ROUNDING = 1e-9;

/** Rounded down, so that a time does not read as the limit that it falls short of. */
function durationDown(seconds: number): string {
  const whole = Math.floor(seconds * (1 + ROUNDING));
  if (whole < 1) return 'less than 1 s';
  if (whole < 120) return `${whole} s`;
  return whole < 7200 ? `${Math.floor(whole / 60)} min` : `${Math.floor(whole / 3600)} h`;
}

function span(seconds: number): string {
  const [size, unit] =
    seconds < 120 ? [1, 's'] : seconds < 7200 ? [60, 'min'] : seconds < 172_800 ? [3600, 'h'] : [86_400, 'days'];
  return `${digits(2)(seconds / size)} ${unit}`;
}

const TWO_DIGITS = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 2, useGrouping: false });
const FOUR_DIGITS = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 4, useGrouping: false });

function figure(value: number): string {
  return Math.abs(value) >= 10_000 ? value.toFixed(0) : FOUR_DIGITS.format(value);
}

/** The styles of `{value, number, STYLE}`. Those that stand for a quantity write its unit too. */
export const styles = {
  plain: String,
  whole: (value) => String(Math.round(value)),
  grouped: (value) => value.toLocaleString('en'),
  megabytes: (bytes) => `${bytes / 1e6} MB`,
  fixed1: fixed(1),
  fixed2: fixed(2),
  digits2: digits(2),
  digits3: digits(3),
  digits4: digits(4),
  digits7: digits(7),
  /** Keeps its trailing zeros. */
  precision4: (value) => value.toPrecision(4),
  /** Four digits, or whole. */
  figure,

  // These take a share of 1.
  percent: (share) => `${Math.round(share * 100)} %`,
  percentFixed1: (share) => `${(share * 100).toFixed(1)} %`,
  percentExact: (share) => `${digits(6)(share * 100)} %`,
  percentDigits2: (share) => `${TWO_DIGITS.format(100 * share)} %`,
  percentDown: (share) => (share < 0.01 ? 'less than 1 %' : `${Math.floor((share + ROUNDING) * 100)} %`),

  // These take seconds.
  duration,
  durationDown,
  span,
  minutesFixed1: (seconds) => `${(seconds / 60).toFixed(1)} min`,

  torque,
  torqueRough: (nm) => (nm < 1000 ? `${digits(3)(nm)} Nm` : `${digits(nm < 1e6 ? 3 : 4)(nm / 1000)} kNm`),
  torqueFigure: (nm) => (Math.abs(nm) < 10_000 ? `${figure(nm)} Nm` : `${figure(nm / 1000)} kNm`),
  pressure: (mpa) => `${Number(mpa.toFixed(1))} MPa`,
  pressureFixed1: (mpa) => `${mpa.toFixed(1)} MPa`,
  pressureDigits2: (mpa) => `${digits(2)(mpa)} MPa`,
  pressureExact: (mpa) => `${mpa} MPa`,
} satisfies Record<string, (value: number) => string>;
