import { msg } from '@torquetwin/messages/message.js';
import { scaleInPlace } from '../scaling.js';
import { samplesReading, type RegisterReader, type Sink } from './register-reader.js';
import { decodeRaw, plainFormat } from './registers.js';
import type { WindowSettings } from './schema/capture.js';
import { extentOf, type ModbusSignal } from './schema/signal.js';

const STANDSTILL_MS = 2000;
/** This many windows are timed to see whether they are as long as the plant file says. */
const TIMED_WINDOWS = 20;

export interface WindowRegisters {
  value: number;
  min: number;
  max: number;
  counter: number | null;
}

/** The raw numbers. `offset` is that of the first address of the signal's extent. */
export function decodeWindow(
  data: Buffer,
  offset: number,
  signal: ModbusSignal,
  window: WindowSettings,
): WindowRegisters {
  const base = offset - extentOf(signal).address;
  const at = (address: number): number => decodeRaw(data, base + address, signal);
  const counter =
    window.counter === null ? null : decodeRaw(data, base + window.counter, plainFormat('uint16', signal.order));
  return { value: at(signal.address), min: at(window.min), max: at(window.max), counter };
}

/**
 * Gives each window of the PLC once, as two samples: its extremes. The present value is no sample, since it is newer
 * than the window, and between the extremes of two windows it would make load cycles that never were.
 */
export function windowReader(signal: ModbusSignal, window: WindowSettings, sink: Sink): RegisterReader {
  const { lengthMs } = window;
  let before: WindowRegisters | null = null;
  let last = { value: NaN, atMs: -Infinity };
  let timed = { sinceMs: -Infinity, windows: 0 };

  function emit(values: Float64Array, spanMs: number, nowMs: number): void {
    last = { value: values[1]!, atMs: nowMs };
    sink.emit(samplesReading(signal.name, { t0Ms: nowMs - spanMs, periodMs: spanMs / 2, values }, nowMs));
  }

  /** The PLC does not say which extreme came first. The order with the shorter way adds the least to the load. */
  function extremesOf({ value, min, max }: WindowRegisters): Float64Array {
    const [a = NaN, b = NaN, present = NaN] = scaleInPlace(Float64Array.of(min, max, value), signal);
    if (min > max) sink.fault('order', msg('modbus.window-order'));
    if (!(min <= max) || Number.isNaN(a + b)) return Float64Array.of(NaN, NaN);
    const way = (first: number, second: number): number =>
      (Math.abs(first - last.value) || 0) + (Math.abs(second - present) || 0);
    return way(a, b) <= way(b, a) ? Float64Array.of(a, b) : Float64Array.of(b, a);
  }

  function time(nowMs: number): void {
    if (++timed.windows < TIMED_WINDOWS) return;
    const meanMs = (nowMs - timed.sinceMs) / TIMED_WINDOWS;
    if (meanMs > 0 && meanMs < 0.75 * lengthMs) {
      sink.fault('length', msg('modbus.window-length', { meanMs }));
    }
    timed = { sinceMs: nowMs, windows: 0 };
  }

  function onData(now: WindowRegisters, nowMs: number): void {
    const previous = before;
    before = now;
    const sinceMs = nowMs - last.atMs;
    let follows = sinceMs > 0 && sinceMs < 3 * lengthMs;
    if (now.counter === null) {
      // Equal extremes are the same window, until so much time has passed that they must be another's.
      const isSame = Object.is(now.min, previous?.min) && Object.is(now.max, previous?.max);
      if (isSame && sinceMs >= 0 && sinceMs < 2 * lengthMs) return;
    } else if (!previous) {
      // These may be from long ago, left by a PLC that has stopped.
      last.atMs = nowMs - lengthMs / 2;
      return;
    } else if (now.counter === previous.counter) {
      if (sinceMs > STANDSTILL_MS + 2 * lengthMs) sink.fault('still', msg('modbus.window-still'));
      return;
    } else if (((now.counter - previous.counter!) & 0xffff) > 1 && sinceMs > lengthMs) {
      follows = false;
      sink.fault('missed', msg('modbus.window-missed'));
    }
    time(nowMs);
    emit(extremesOf(now), follows ? sinceMs : lengthMs, nowMs);
  }

  return {
    ...extentOf(signal),
    subject: sink.subject,
    onData: (data, offset, nowMs) => onData(decodeWindow(data, offset, signal, window), nowMs),
    onRefused(nowMs) {
      before = null;
      if (Math.abs(nowMs - last.atMs) >= lengthMs) emit(Float64Array.of(NaN, NaN), lengthMs, nowMs);
    },
  };
}
