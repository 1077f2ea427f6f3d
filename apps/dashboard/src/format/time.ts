type Instant = string | number;

export const DAY_MS = 86_400_000;

export interface TimeFormat {
  /** 14:05:09 */
  time: (at: Instant) => string;
  /** 2026-03-01 */
  date: (at: Instant) => string;
  /** 2026-03-01 14:05:09 */
  dateTime: (at: Instant) => string;
  /** The time alone on the day of `now`, else with its date. */
  moment: (at: Instant, now: Instant) => string;
  /** UTC+9 */
  zone: (at: Instant) => string;
  /** The instant that the zone's clocks show as 2026-03-01T14:05 or 2026-03-01, in epoch ms; NaN for other text. */
  instantOf: (wallTime: string) => number;
}

export function timeFormatIn(timeZone: string): TimeFormat {
  const format = new Intl.DateTimeFormat('en-GB', {
    timeZone: timeZone === 'auto' ? undefined : timeZone,
    year: 'numeric',
    month: '2-digit',
    day: '2-digit',
    hour: '2-digit',
    minute: '2-digit',
    second: '2-digit',
    hourCycle: 'h23',
    timeZoneName: 'shortOffset',
  });
  function pick(at: Instant, types: Intl.DateTimeFormatPartTypes[]): (string | undefined)[] {
    const parts = format.formatToParts(new Date(at));
    return types.map((type) => parts.find((part) => part.type === type)?.value);
  }
  const time = (at: Instant): string => pick(at, ['hour', 'minute', 'second']).join(':');
  const date = (at: Instant): string => pick(at, ['year', 'month', 'day']).join('-');
  const dateTime = (at: Instant): string => `${date(at)} ${time(at)}`;
  const offsetMs = (ms: number): number => Date.parse(`${date(ms)}T${time(ms)}Z`) - Math.floor(ms / 1000) * 1000;
  return {
    instantOf(wallTime) {
      const asUtcMs = Date.parse(wallTime.includes('T') ? `${wallTime}Z` : wallTime);
      // Twice, because the offset may change between the guess and the answer.
      return Number.isNaN(asUtcMs) ? NaN : asUtcMs - offsetMs(asUtcMs - offsetMs(asUtcMs));
    },
    time,
    date,
    dateTime,
    moment: (at, now) => (date(at) === date(now) ? time(at) : dateTime(at)),
    zone: (at) =>
      pick(at, ['timeZoneName'])
        .join('')
        .replace(/^GMT(\+0$)?/, 'UTC'),
  };
}
