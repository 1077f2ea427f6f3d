import { watchModbus } from '@torquetwin/sources/modbus/modbus.fixture.js';
import { describe, expect, it } from 'vitest';
import { missing } from './support/programs.js';
import { startPymodbus } from './support/pymodbus.js';

const FIRST = { register: 40_001, type: 'uint16' };

describe.skipIf(missing('pymodbus', 'socat')).each(['tcp', 'rtu-over-tcp', 'rtu'] as const)(
  'pymodbus, %s',
  (framing) => {
    function sourceFor({ port, path }: { port: number; path: string }) {
      return framing === 'rtu' ? { path, baudRate: 115_200, parity: 'none' } : { type: `modbus-${framing}`, port };
    }

    it('reads every table, type and order of several units, and marks what is refused or invalid', async () => {
      const plc = await startPymodbus({ framing, unitIds: [1, 2] });
      await plc.set('holding', 0, [0x0000, 0x4291, 0x7fff, 0x7fc0, 0x0000, 0xc479, 0xf99a]);
      await plc.set(
        'holding',
        20,
        [0xffff, 0xfffe, 0x182d, 0x4454, 0xfb21, 0x0940, 0x0001, 0x0000, 0x0000, 0x0000, 0x0010],
      );
      await plc.set('holding', 40, [0x432d, 0x3130, 0x3432, 0x0000]);
      await plc.set('holding', 999, [7]);
      await plc.set('input', 10, [0xfe70]);
      await plc.set('coil', 8, [0, 1]);
      await plc.set('discrete', 3, [1]);
      await plc.set('holding', 0, [22], 2);
      const holding = (address: number, type: string, keys = {}) => ({ table: 'holding', address, type, ...keys });
      const contact = (keys: object) => ({ name: 'releaseContact', ...keys });
      const cases = [
        [72.5, holding(0, 'float32', { order: 'CDAB' })],
        [NaN, holding(2, 'int16', { invalid: [32_767] })],
        [NaN, holding(3, 'float32')],
        [NaN, holding(5, 'float32', { invalid: [-999.9] })],
        [0, holding(7, 'uint16')],
        [7, holding(999, 'uint16')],
        [NaN, holding(1000, 'uint16')],
        [-2, holding(20, 'int32')],
        [4_294_967_294, holding(20, 'uint32')],
        [Math.PI, holding(22, 'float64', { order: 'DCBA' })],
        [2 ** 48, holding(26, 'int64')],
        [256, holding(26, 'uint16', { order: 'BADC' })],
        [-99, { register: 30_011, type: 'int16', scale: 0.25, offset: 1 }],
        [1, contact({ register: 40_031, bit: 4 })],
        [0, contact({ table: 'coil', address: 8 })],
        [1, contact({ register: '00010' })],
        [1, contact({ register: 10_004 })],
        [22, { ...FIRST, unitId: 2 }],
      ] as const;
      const product = holding(40, 'ascii', { name: 'product', characters: 8 });
      const signals = Object.fromEntries(cases.map(([, signal], i) => [`d${i}`, signal]));
      const seen = watchModbus(sourceFor(plc), { ...signals, product });

      await expect.poll(() => cases.map((_, i) => seen.values(`d${i}`)[2])).toEqual(cases.map(([value]) => value));
      expect(seen.labels('product').at(-1)).toBe('C-1042');
      expect(seen.blocks('d0')[0]).toMatchObject({ signal: 'torque', clock: 'arrival', periodMs: 20 });
      expect(seen.warnings().filter((text) => text.includes('exception'))).toEqual([
        expect.stringMatching(/torque of d6 from unit 1 of plc at .*address 1000 \(41001\): .*no such address/),
      ]);
    });

    it('reads on beside a dead unit', async () => {
      const plc = await startPymodbus({ framing });
      await plc.set('holding', 0, [5]);
      const source = { ...sourceFor(plc), timeout: '400 ms' };
      const seen = watchModbus(source, { dead: { ...FIRST, unitId: 9 }, f1: FIRST });
      await expect.poll(() => seen.values('f1')[5]).toBe(5);
      expect(seen.values('dead')).toEqual([]);
    });
  },
);
