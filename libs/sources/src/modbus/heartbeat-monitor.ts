import type { Message } from '@torquetwin/contracts/message.js';
import { msg } from '@torquetwin/messages/message.js';
import { describeExtent } from './read-plan.js';
import type { RegisterReader } from './register-reader.js';
import { decodeRaw, plainFormat } from './registers.js';
import { holdsBits } from './schema/address.js';
import type { HeartbeatSettings } from './schema/source.js';

/** A PLC in STOP often goes on answering with its last values. Only a heartbeat that changes confirms them. */
export class HeartbeatMonitor implements RegisterReader {
  readonly subject = msg('modbus.heartbeat');
  readonly table;
  readonly address;
  readonly count = 1;
  /** It is `unproven` until its first change, and again after an outage, during which the PLC may have stopped. */
  state: 'unproven' | 'beating' | 'stopped' = 'unproven';
  private value: number | null = null;
  private changedMs: number | null = null;
  private interrupted = false;

  constructor(private readonly settings: HeartbeatSettings) {
    this.table = settings.table;
    this.address = settings.address;
  }

  get fault(): Message {
    const seconds = this.settings.timeoutMs / 1000;
    return msg('modbus.heartbeat-stopped', { extent: describeExtent(this), seconds });
  }

  onData(data: Buffer, offset: number, nowMs: number): void {
    const word = plainFormat('uint16', 'ABCD');
    const value = decodeRaw(data, offset, holdsBits(this.table) ? { ...word, type: 'bool' } : word);
    if (this.interrupted && this.isOverdue(nowMs)) {
      this.state = 'unproven';
      this.value = this.changedMs = null;
    }
    this.interrupted = false;
    if (this.value !== null && value !== this.value) {
      this.state = 'beating';
      this.changedMs = nowMs;
    }
    this.value = value;
    this.onRefused(nowMs);
  }

  onRefused(nowMs: number): void {
    // The minimum is for a clock that was set back.
    this.changedMs = Math.min(this.changedMs ?? nowMs, nowMs);
    if (this.isOverdue(nowMs)) this.state = 'stopped';
  }

  /** The unit gave no answer. */
  interrupt(nowMs: number): void {
    this.interrupted = true;
    if (this.isOverdue(nowMs)) this.state = 'unproven';
  }

  private isOverdue(nowMs: number): boolean {
    return nowMs - (this.changedMs ?? nowMs) > this.settings.timeoutMs;
  }
}
