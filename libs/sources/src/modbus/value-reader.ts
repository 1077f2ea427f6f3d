import { scaleInPlace } from '../scaling.js';
import { samplesReading, type RegisterReader, type Sink } from './register-reader.js';
import { decodeExact, decodeRaw, decodeText } from './registers.js';
import { extentOf, type ModbusSignal } from './schema/signal.js';

/** A label outlasts a short outage, so that one coil does not become two. */
const LABEL_HOLDS_MS = 10_000;

/** NaN for an invalid code, which for a bit is a code of its whole register. */
export function scaledValue(data: Buffer, offset: number, signal: ModbusSignal): number {
  const raw = Float64Array.of(decodeRaw(data, offset, signal));
  if (signal.bit === null) return scaleInPlace(raw, signal)[0]!;
  if (signal.invalid.includes(Number(decodeExact(data, offset, signal)))) return NaN;
  return scaleInPlace(raw, { ...signal, invalid: [] })[0]!;
}

/** Empty for none. A whole number keeps every digit, also beyond what a double holds. */
export function labelText(data: Buffer, offset: number, signal: ModbusSignal): string {
  if (signal.type === 'ascii') return decodeText(data, offset, signal);
  const value = scaledValue(data, offset, signal);
  if (Number.isNaN(value)) return '';
  return String(signal.bit === null ? decodeExact(data, offset, signal) : value);
}

/** One sample at every poll. */
export function valueReader(signal: ModbusSignal, periodMs: number, sink: Sink): RegisterReader {
  const emit = (value: number, nowMs: number): void =>
    sink.emit(samplesReading(signal.name, { t0Ms: nowMs, periodMs, values: Float64Array.of(value) }, nowMs));
  return {
    ...extentOf(signal),
    subject: sink.subject,
    onData: (data, offset, nowMs) => emit(scaledValue(data, offset, signal), nowMs),
    onRefused: (nowMs) => emit(NaN, nowMs),
  };
}

/** A label whenever it changes, and none once it can no longer be read. */
export function labelReader(signal: ModbusSignal, periodMs: number, sink: Sink): RegisterReader {
  const holdsMs = signal.staleAfterMs ?? Math.max(LABEL_HOLDS_MS, 5 * periodMs);
  let sent: string | null = null;
  let readMs: number | null = null;
  const show = (text: string, atMs: number): void => {
    if (text !== sent) sink.emit({ type: 'label', signal: signal.name, atMs, text });
    sent = text;
  };
  return {
    ...extentOf(signal),
    subject: sink.subject,
    onData(data, offset, nowMs) {
      readMs = nowMs;
      show(labelText(data, offset, signal), nowMs);
    },
    onRefused: (nowMs) => show('', nowMs),
    afterPoll(nowMs) {
      if (nowMs - (readMs ??= nowMs) > holdsMs) show('', nowMs);
    },
  };
}
