import type { Message } from '@torquetwin/contracts/message.js';
import type { Reading } from '@torquetwin/samples/block.js';
import type { Extent } from './read-plan.js';

/** Where the reader of one signal sends what it finds. */
export interface Sink {
  /** Such as `torque of f1-top`. */
  subject: Message;
  emit(reading: Reading): void;
  /** `kind` tells the faults of one signal apart for the log. */
  fault(kind: string, cause: Message): void;
}

/** Addresses that are read at every poll, and that may share a request with others. */
export interface RegisterReader extends Extent {
  readonly subject: Message;
  /** Its own first address is `offset` addresses into the data. */
  onData(data: Buffer, offset: number, nowMs: number): void;
  /** The device will not give these addresses. */
  onRefused(nowMs: number): void;
  /** Called after every poll, whatever came of it. */
  afterPoll?(nowMs: number): void;
}

/** Samples stamped by the daemon. */
export function samplesReading(
  signal: string,
  waveform: { t0Ms: number; periodMs: number; values: Float64Array },
  nowMs: number,
): Reading {
  return { type: 'samples', block: { signal, ...waveform, clock: 'arrival', receivedAtMs: nowMs } };
}
