import { parsePlant } from '@torquetwin/sources/plant-file.js';
import { parse, stringify } from 'yaml';
import type { Drive } from './plant.js';

const SOURCES = {
  plc: { type: 'modbus-tcp', host: '127.0.0.1', pollEvery: '20 ms' },
  bus: { type: 'mqtt', url: 'mqtt://127.0.0.1:1883' },
};

const DRIVE = `
id: f1-top
name: F1 top spindle
limiter:
  model: SRA450
  setTorque: 480 kNm
  calibration:
    - { pressure: 40 MPa, torque: 240 kNm }
    - { pressure: 80 MPa, torque: 480 kNm }
joint: { model: S450, angle: 2.5 deg, speed: 40 rpm }
signals:
  torque: { source: bus, topic: mill/f1-top/torque, unit: kNm }
  pressure: { source: plc, register: 40001, type: float32, unit: MPa }
`;

export type Overrides<T> = T extends unknown[] ? T : T extends object ? { [K in keyof T]?: Overrides<T[K]> } : T;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function merge(base: unknown, overrides: unknown): unknown {
  if (!isRecord(base) || !isRecord(overrides)) return overrides;
  const changed = Object.entries(overrides).map(([key, value]) => [key, merge(base[key], value)]);
  const merged: Record<string, unknown> = { ...base, ...Object.fromEntries(changed) };
  return Object.fromEntries(Object.entries(merged).filter(([, value]) => value !== undefined));
}

/**
 * An S450 (Ty 650, Tw 450, 2RC 153 kNm) at 2.5 deg and 40 rpm, behind a limiter set to 480 kNm at 80 MPa, with torque
 * from the MQTT source `bus` and pressure from the Modbus source `plc`.
 *
 * An object is merged deeply into the checked drive, and `undefined` removes a key: `{ signals: { pressure: undefined } }`.
 * YAML replaces whole keys of the drive before it is checked: `'joint: { model: P400 }'`.
 */
export function testDrive(overrides: Overrides<Drive> | string = {}): Drive {
  const drive = { ...parse(DRIVE), ...(typeof overrides === 'string' ? parse(overrides) : {}) };
  const text = stringify({ sources: SOURCES, drives: [drive] });
  const checked = parsePlant(text, 'plant.yaml', { env: {}, needsSignals: false }).plant.drives[0]!;
  return typeof overrides === 'string' ? checked : (merge(checked, overrides) as Drive);
}
