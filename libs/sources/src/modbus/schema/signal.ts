import { resolveSignalBase, signalBaseShape, type Signal } from '@torquetwin/plant/parts/signal-base.js';
import { section, type ConfigNode, type Misplaced } from '@torquetwin/plant/reading/config-node.js';
import type { SignalName } from '@torquetwin/plant/signal-kinds.js';
import { z } from 'zod';
import {
  LAST_ADDRESS,
  locationShape,
  MAX_REGISTERS,
  resolveLocation,
  unitIdValue,
  type ModbusLocation,
} from './address.js';
import {
  readRing,
  readWindow,
  RING_HEADER_REGISTERS,
  ringSchema,
  windowSchema,
  type RingSettings,
  type WindowSettings,
} from './capture.js';
import { checkInvalidCodes, formatShape, resolveFormat, widthOf, type ModbusFormat } from './format.js';
import type { ModbusSourceSettings } from './source.js';

export interface ModbusSignal extends Signal, ModbusLocation, ModbusFormat {
  protocol: 'modbus';
  unitId: number;
  window: WindowSettings | null;
  /** With a ring buffer, `address` is that of its header. */
  ring: RingSettings | null;
}

export const modbusSignalSchema = z.strictObject({
  ...signalBaseShape,
  ...locationShape,
  ...formatShape,
  unitId: unitIdValue.optional().describe("The unit (slave) id, where it is not the source's."),
  window: section(windowSchema, 'Registers in which the PLC holds the extremes of a window of time.'),
  ring: section(ringSchema, 'A ring buffer of fast samples, which starts at the register or address.'),
});

export function readModbusSignal(
  node: ConfigNode,
  name: SignalName,
  misplaced: Misplaced,
  source: ModbusSourceSettings | null,
): ModbusSignal | null {
  const fields = node.read(modbusSignalSchema, misplaced);
  const base = resolveSignalBase(node, name, fields);
  const location = resolveLocation(node, fields);
  const format = location && resolveFormat(node, fields, location, base?.kind);
  const window = location ? readWindow(node, location, source) : null;
  const ring = readRing(node.at('ring'), source);
  if (format) checkInvalidCodes(node.at('invalid'), fields.invalid, format);
  if (source && fields.staleAfter !== undefined && fields.staleAfter <= (window?.lengthMs ?? source.pollEveryMs)) {
    const step = window ? "the window's length" : "the source's pollEvery";
    node.at('staleAfter').error('The signal would be lost between any two readings', `Make it longer than ${step}`);
  }
  if (!base || !location || !format) return null;
  const signal: ModbusSignal = {
    ...base,
    ...(format.type === 'float32' && asFloat32(base)),
    protocol: 'modbus',
    unitId: fields.unitId ?? source?.unitId ?? 1,
    ...location,
    ...format,
    window,
    ring,
    peakHeld: window !== null,
    // A polled value is read again and again, changed or not, so silence is always a fault.
    onChange: false,
  };
  checkLayout(node, signal, source?.maxRegisters ?? MAX_REGISTERS);
  return signal;
}

/** A float32 register holds the float nearest to a number such as -999.9, never the number itself. */
function asFloat32({ invalid, faultLimits }: Signal): Pick<Signal, 'invalid' | 'faultLimits'> {
  return {
    invalid: invalid.map(Math.fround),
    faultLimits: faultLimits && { low: Math.fround(faultLimits.low), high: Math.fround(faultLimits.high) },
  };
}

/** The addresses that one request must hold for a signal: for a ring buffer its header. */
export function extentOf(signal: ModbusSignal): ModbusLocation & { count: number } {
  const { table } = signal;
  if (signal.ring) return { table, address: signal.address, count: RING_HEADER_REGISTERS };
  const parts = partsOf(signal);
  const address = Math.min(...parts.map(({ from }) => from));
  return { table, address, count: Math.max(...parts.map(({ to }) => to)) - address };
}

function partsOf(signal: ModbusSignal): { from: number; to: number }[] {
  const { address, window } = signal;
  const values = window ? [address, window.min, window.max] : [address];
  const parts = values.map((from) => ({ from, to: from + widthOf(signal) }));
  return window && window.counter !== null ? [...parts, { from: window.counter, to: window.counter + 1 }] : parts;
}

function checkLayout(node: ConfigNode, signal: ModbusSignal, maxRegisters: number): void {
  const { window, ring } = signal;
  const { address, count } = extentOf(signal);
  const parts = partsOf(signal).sort((a, b) => a.from - b.from);
  if (window && ring) {
    node.at('window').error('A ring buffer already holds every peak', 'Keep either ring or window');
  } else if ((window ?? ring) && signal.kind !== 'quantity') {
    node.at(window ? 'window' : 'ring').error('This is for a measured quantity only', 'Remove it');
  } else if (address + count + (ring?.size ?? 0) * widthOf(signal) - 1 > LAST_ADDRESS) {
    const [key, what] = ring ? ['ring', 'The buffer'] : ['type', `A ${signal.type} here`];
    node.at(key).error(`${what} would run past the last register`, 'Correct the address or the size');
  } else if (parts.some((part, i) => i > 0 && part.from < parts[i - 1]!.to)) {
    const cure = `Give each its own registers; a ${signal.type} takes ${widthOf(signal)}`;
    node.at('window').error('The value, min, max and counter overlap', cure);
  } else if (count > maxRegisters) {
    const cure = window ? 'Put the value, min, max and counter side by side' : "Raise the source's maxRegisters";
    node.error(`The signal spans ${count} registers, and one request holds ${maxRegisters}`, cure);
  }
}
