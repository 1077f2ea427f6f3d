import type { Message } from '@torquetwin/contracts/message.js';
import { msg } from '@torquetwin/messages/message.js';
import { scaleInPlace } from '../scaling.js';
import type { Timing } from './link.js';
import type { Extent } from './read-plan.js';
import { samplesReading, type Sink } from './register-reader.js';
import { decodeRaw, plainFormat } from './registers.js';
import { RingClock } from './ring-clock.js';
import { RING_HEADER_REGISTERS, type RingSettings } from './schema/capture.js';
import { widthOf } from './schema/format.js';
import { extentOf, type ModbusSignal } from './schema/signal.js';

const STANDSTILL_MS = 2000;
const RATE_CHECK_MS = 10_000;
const RATE_TOLERANCE = 0.02;
/** Slots that the PLC may have filled before it counts them. */
const UNCOUNTED_SHARE = 1 / 16;

export interface RingHeader {
  /** Samples written since the PLC started, modulo 2^32. Sample n, from 0, is in slot n modulo `size`. */
  counter: number;
  starts: number;
  size: number;
}

/** Null when there is no reply to go on with; the caller has reported why. */
export type RingRead = (extent: Extent) => Promise<({ data: Buffer } & Timing) | null>;

export function decodeRingHeader(data: Buffer, { order }: ModbusSignal): RingHeader {
  const word = (offset: number): number => decodeRaw(data, offset, plainFormat('uint16', order));
  return { counter: decodeRaw(data, 0, plainFormat('uint32', order)), starts: word(2), size: word(3) };
}

/** The registers of `count` slots from that of a sample on. They must not reach past the end of the buffer. */
export function slotExtent(signal: ModbusSignal, ring: RingSettings, sample: number, count: number): Extent {
  const width = widthOf(signal);
  const address = signal.address + RING_HEADER_REGISTERS + (sample & (ring.size - 1)) * width;
  return { table: signal.table, address, count: count * width };
}

export function wrongSizeCause(header: RingHeader, ring: RingSettings): Message {
  return msg('modbus.ring-size', { size: header.size, expectedSize: ring.size });
}

type Header = RingHeader & Timing;

/** Every sample before `header.counter` has been given, or given up. */
interface Position {
  header: Header;
  clock: RingClock;
}

/** Follows a ring buffer in a PLC, and gives every sample once, or reports that it was lost. */
export class RingReader {
  private position: Position | null = null;
  /** The last header made no sense. One alone may have been read between the two words of the counter. */
  private isHeaderSuspect = false;
  private timed = { sinceMs: 0, samples: 0 };

  constructor(
    private readonly signal: ModbusSignal,
    private readonly ring: RingSettings,
    private readonly maxRegisters: number,
    readonly sink: Sink,
  ) {}

  /** True when it gave samples. */
  async poll(read: RingRead): Promise<boolean> {
    const header = await this.readHeader(read);
    const position = header && this.follow(header);
    if (!position) return false;
    const { size } = this.ring;
    const kept = size * (1 - UNCOUNTED_SHARE);
    const fresh = (header.counter - position.header.counter) >>> 0;
    const values = await this.readSlots(read, header.counter, Math.min(fresh, kept));
    // The PLC went on writing meanwhile, so only the header as it is now tells which slots still held these samples.
    const after = values && (await this.readHeader(read));
    if (!after || !this.continues(header, after)) return false;
    const intact = Math.max(0, Math.min(values.length, kept - ((after.counter - header.counter) >>> 0)));
    const lost = fresh - intact;
    if (lost > 0) {
      this.sink.fault('overrun', msg('modbus.ring-overrun', { lost }));
    }
    const { t0Ms, periodMs, stepMs } = position.clock.advance(fresh, header);
    position.header = header;
    this.checkRate(fresh, header, stepMs !== 0);
    if (intact === 0) return false;
    const waveform = {
      t0Ms: t0Ms + lost * periodMs,
      periodMs,
      values: scaleInPlace(values.slice(-intact), this.signal),
    };
    this.sink.emit(samplesReading(this.signal.name, waveform, after.repliedMs));
    return true;
  }

  /** The device will not give the buffer, or gives something else. */
  onRefused(): void {
    this.sink.emit({ type: 'unreadable', signal: this.signal.name });
  }

  private async readHeader(read: RingRead): Promise<Header | null> {
    const reply = await read(extentOf(this.signal));
    if (!reply) return null;
    const header = { ...decodeRingHeader(reply.data, this.signal), askedMs: reply.askedMs, repliedMs: reply.repliedMs };
    if (header.size === this.ring.size) return header;
    this.sink.fault('size', wrongSizeCause(header, this.ring));
    this.onRefused();
    return null;
  }

  /** The position from which there are new samples to read, if there are any. */
  private follow(header: Header): Position | null {
    const { position } = this;
    if (position && this.continues(position.header, header)) {
      this.isHeaderSuspect = false;
      if (header.counter !== position.header.counter) return position;
      if (header.repliedMs - position.header.repliedMs > STANDSTILL_MS + 1000 / this.ring.rateHz) {
        this.sink.fault('still', msg('modbus.ring-still'));
      }
      return null;
    }
    if (position && header.starts !== position.header.starts) {
      this.sink.fault('restart', msg('modbus.ring-restart'));
    } else if (position) {
      this.isHeaderSuspect = !this.isHeaderSuspect;
      if (this.isHeaderSuspect) return null;

      this.sink.fault('jump', msg('modbus.ring-jump', { from: position.header.counter, to: header.counter }));
    }
    // What the buffer holds already is left: it is of unknown age, and may have been counted before a restart.
    this.position = { header, clock: new RingClock(1000 / this.ring.rateHz, header.repliedMs) };
    this.timed = { sinceMs: header.repliedMs, samples: 0 };
    this.isHeaderSuspect = false;
    return null;
  }

  /** Whether the counter can have come from one header to the other by counting. Going back is a step of nearly 2^32. */
  private continues(from: Header, to: Header): boolean {
    const seconds = Math.max(0, to.repliedMs - from.askedMs) / 1000;
    const maxSamples = Math.min(2 ** 31, 2 * (seconds + 1) * this.ring.rateHz);
    return to.starts === from.starts && (to.counter - from.counter) >>> 0 <= maxSamples;
  }

  /** The raw numbers of the `count` samples before `counter`, oldest first, as those are overwritten first. */
  private async readSlots(read: RingRead, counter: number, count: number): Promise<Float64Array | null> {
    const { signal, ring } = this;
    const width = widthOf(signal);
    const values = new Float64Array(count);
    for (let done = 0; done < count;) {
      const slot = (counter - count + done) & (ring.size - 1);
      const slots = Math.min(count - done, ring.size - slot, Math.floor(this.maxRegisters / width));
      const reply = await read(slotExtent(signal, ring, slot, slots));
      if (!reply) return null;
      for (let i = 0; i < slots; i++) values[done++] = decodeRaw(reply.data, i * width, signal);
    }
    return values;
  }

  private checkRate(fresh: number, { askedMs, repliedMs }: Timing, stepped: boolean): void {
    const { rateHz } = this.ring;
    const spanMs = repliedMs - this.timed.sinceMs;
    this.timed.samples += fresh;
    if (spanMs >= 0 && spanMs < RATE_CHECK_MS && !stepped) return;
    const foundHz = (1000 * this.timed.samples) / spanMs;
    const toleranceHz = rateHz * (RATE_TOLERANCE + (repliedMs - askedMs) / spanMs) + 1000 / spanMs;
    if (spanMs > 0 && Math.abs(foundHz - rateHz) > toleranceHz) {
      this.sink.fault('rate', msg('modbus.ring-rate', { foundHz, rateHz }));
    }
    this.timed = { sinceMs: repliedMs, samples: 0 };
  }
}
