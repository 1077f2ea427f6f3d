import type { ModbusSourceSettings } from '@torquetwin/plant/plant.js';
import type { Exchange, ModbusLink } from './link.js';
import type { Extent } from './read-plan.js';

const FIRST_BACKOFF_MS = 1000;
const LONGEST_BACKOFF_MS = 10_000;
const FIRST_RECONNECT_MS = 100;
const LONGEST_RECONNECT_MS = 1000;
/** How long the other units wait, at least: for one that has been silent, and on TCP for one that was answering. */
const SHORT_TRY_MS = 50;
const OVERDUE_MS = 250;
/** So that a unit that is merely slower than the others is found too. */
const FULL_TRY_EVERY = 12;
const LONGEST_DRAIN_TIMEOUTS = 5;

/** What the units of one source share. */
export interface Bus {
  settings: ModbusSourceSettings;
  link: ModbusLink;
  /** Asks on a connection of its own, on which no other unit waits. Only Modbus TCP can. */
  askAside: ModbusLink['ask'];
  lines(): UnitLine[];
}

/** Asks one unit so that it costs the others little while it is dead, and that no reply is taken for another's. */
export class UnitLine {
  private misses = 0;
  private failedConnections = 0;
  private replyMs: number | null = null;
  /** On RTU, a reply to a request that was given up may still come, and would pass for the next one's. */
  private owesReplySinceMs: number | null = null;
  /** How long to leave the unit alone after the latest request. */
  restMs = 0;

  constructor(
    readonly unitId: number,
    private readonly bus: Bus,
  ) {}

  /** Null when a reply came that may belong to an older request. */
  async ask(extent: Extent): Promise<Exchange | null> {
    const exchange = await this.send(extent);
    const { type, askedMs, repliedMs } = exchange;
    const { settings } = this.bus;
    if ((type === 'silent' || type === 'lost') && settings.type !== 'modbus-tcp') this.owesReplySinceMs ??= askedMs;
    if (type === 'unreachable' || type === 'lost') {
      this.restMs = Math.min(LONGEST_RECONNECT_MS, FIRST_RECONNECT_MS * 2 ** this.failedConnections++);
    } else if (type === 'silent' || type === 'garbled' || type === 'absent') {
      // A damaged reply has cost the others no wait, and one alone is usual on a noisy line.
      const backsOff = this.others().length > 0 && (type !== 'garbled' || this.misses > 0);
      const backoffMs = backsOff
        ? Math.min(LONGEST_BACKOFF_MS, FIRST_BACKOFF_MS * 2 ** this.misses)
        : FIRST_RECONNECT_MS;
      this.restMs = Math.max(backoffMs, this.owesReplySinceMs === null ? 0 : settings.timeoutMs);
      this.misses++;
    } else if (this.owesReplySinceMs !== null) {
      this.drain(repliedMs - askedMs, repliedMs - this.owesReplySinceMs);
      return null;
    } else {
      this.misses = this.failedConnections = this.restMs = 0;
      this.replyMs = Math.max(0, repliedMs - askedMs);
    }
    return exchange;
  }

  private others(): UnitLine[] {
    return this.bus.lines().filter((line) => line !== this && line.misses === 0);
  }

  private async send(extent: Extent): Promise<Exchange> {
    const { link, askAside, settings } = this.bus;
    const { timeoutMs } = settings;
    const others = this.others();
    const ask = (ms: number): Promise<Exchange> => link.ask(this.unitId, extent, Math.min(timeoutMs, ms));
    if (others.length === 0) return ask(timeoutMs);
    const usualMs = Math.max(...[this, ...others].map(({ replyMs }) => replyMs ?? 0));
    if (this.misses % FULL_TRY_EVERY !== 0) return ask(Math.max(SHORT_TRY_MS, 3 * usualMs));
    if (settings.type !== 'modbus-tcp') return ask(timeoutMs);
    const patienceMs = Math.max(OVERDUE_MS, 3 * usualMs);
    const shared = await ask(patienceMs);
    if (shared.type !== 'silent' || patienceMs >= timeoutMs) return shared;
    const aside = await askAside(this.unitId, extent, timeoutMs);
    if (aside.type !== 'unreachable' && aside.type !== 'lost') return aside;
    // The device takes one connection only, so this once the others must wait.
    return ask(timeoutMs);
  }

  /**
   * The unit has spoken again, perhaps to an old request, and what it still has to say must come during a silence.
   * A reply at its usual pace was very likely the true one. Otherwise the true one may take as long as this one did.
   */
  private drain(tookMs: number, owedMs: number): void {
    const { timeoutMs } = this.bus.settings;
    const usualMs = Math.min(timeoutMs / 4, SHORT_TRY_MS + 3 * (this.replyMs ?? 0));
    this.restMs = tookMs <= usualMs ? 2 * usualMs : timeoutMs + Math.min(owedMs, LONGEST_DRAIN_TIMEOUTS * timeoutMs);
    this.replyMs = Math.max(this.replyMs ?? 0, tookMs);
    this.owesReplySinceMs = null;
  }
}
