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

/** The styles of `{value, number, STYLE}`. Those that stand for a quantity write its unit too. */
export const styles = {
  plain: String,
  whole: (value) => String(Math.round(value)),
  fixed1: fixed(1),
  fixed2: fixed(2),
  digits2: digits(2),
  digits3: digits(3),
  digits4: digits(4),
  /** From a share of 1. */
  percent: (share) => `${Math.round(share * 100)} %`,
  /** From seconds. */
  duration,
  torque,
  pressure: (pressureMPa) => `${Number(pressureMPa.toFixed(1))} MPa`,
} satisfies Record<string, (value: number) => string>;
