import { quote, Refusal } from './refusal.js';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** The offset that text such as `Z`, `UTC` or `+01:00` names; null for other text. */
export function readOffsetMs(text: string): number | null {
  if (/^(z|utc|gmt)$/i.test(text)) return 0;
  const [, sign, hours, minutes = '0'] = /^(?:utc|gmt)?([+-])([01]?\d)(?::?([0-5]\d))?$/i.exec(text) ?? [];
  return sign ? (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000 : null;
}

/** Turns what a wall clock showed, given as the epoch ms of the same digits in UTC, into instants. */
export class TimeZone {
  readonly name: string;
  /** Whether any time has depended on it. */
  used = false;

  private readonly fixedMs: number | null;
  private readonly format: Intl.DateTimeFormat | null = null;
  private around = { hour: NaN, beforeMs: 0, afterMs: 0 };

  /** An IANA name or an offset; this computer's zone by default. */
  constructor(name?: string) {
    this.name = name ?? new Intl.DateTimeFormat().resolvedOptions().timeZone;
    this.fixedMs = readOffsetMs(this.name);
    if (this.fixedMs !== null) return;
    try {
      this.format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
    } catch {
      throw new Refusal(`${quote(this.name)} is no time zone`, 'Give --zone a name such as Asia/Tokyo, UTC or +09:00');
    }
  }

  /** The hour that comes twice in autumn is taken for the first, until a row before it has passed that. */
  instantMs(wallMs: number, previousMs = -Infinity): number {
    this.used = true;
    if (this.fixedMs !== null) return wallMs - this.fixedMs;
    const hour = Math.floor(wallMs / HOUR_MS);
    if (hour !== this.around.hour) {
      this.around = { hour, beforeMs: this.offsetMs(wallMs - DAY_MS), afterMs: this.offsetMs(wallMs + DAY_MS) };
    }
    const { beforeMs, afterMs } = this.around;
    if (beforeMs === afterMs) return wallMs - beforeMs;
    const instants = [wallMs - beforeMs, wallMs - afterMs].filter((atMs) => atMs + this.offsetMs(atMs) === wallMs);
    const instantMs = instants.find((atMs) => atMs >= previousMs - 60_000) ?? instants.at(-1);
    if (instantMs !== undefined) return instantMs;
    throw new Refusal(
      `The clocks of ${this.name} skipped ${new Date(wallMs).toISOString().slice(0, 16).replace('T', ' ')}`,
      'Give the zone or the fixed offset that the recorder kept, such as --zone +01:00',
    );
  }

  private offsetMs(atMs: number): number {
    const name = this.format?.formatToParts(atMs).find(({ type }) => type === 'timeZoneName')?.value;
    return readOffsetMs(name ?? '') ?? 0;
  }
}
