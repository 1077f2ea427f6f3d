import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { anyText, damaged, failingOnHang, longRun, valueOrRefusal } from '@torquetwin/contracts/any-text.fixture.js';
import { registerValue } from '@torquetwin/sources/modbus/schema/address.js';
import { loadPlant, parsePlant, PlantError } from '@torquetwin/sources/plant-file.js';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parse, stringify } from 'yaml';

const seeded = (numRuns: number) => ({ seed: 41, numRuns, endOnFailure: true });
const SYNTAX = [
  ...':-{}[],#&*!|>"\'\t\n '.split(''),
  ': ',
  '- ',
  '${',
  '${A}',
  '$$',
  '<<: ',
  '&a ',
  '*a',
  '? ',
  '1',
  'x',
];
const ENV = { MQTT_PASSWORD: 'secret' };
const example = (name: string) => readFileSync(new URL(`../../../config/${name}`, import.meta.url), 'utf8');
const read = (text: string) => valueOrRefusal(PlantError, () => parsePlant(text, 'plant.yaml', { env: ENV }).plant);

/** The places of the numbers that are NaN, which no check of a range would stop later on. */
function notNumbers(value: unknown, path = ''): string[] {
  if (typeof value !== 'object' || value === null) return Number.isNaN(value) ? [path] : [];
  return Object.entries(value).flatMap(([key, inner]) => notNumbers(inner, `${path}.${key}`));
}

function pathsOf(node: unknown): string[][] {
  if (typeof node !== 'object' || node === null) return [];
  return Object.entries(node).flatMap(([key, inner]) => [[key], ...pathsOf(inner).map((path) => [key, ...path])]);
}

describe.each(['plant.yaml', 'fleet.yaml'])('the example %s', (name) => {
  const text = example(name).replace(/ *#.*/g, '');
  const whole = parse(text);
  const paths = pathsOf(whole);
  const withValue = (path: string[], value: unknown) => {
    const file = structuredClone(whole);
    path.slice(0, -1).reduce((node, key) => node[key], file)[path.at(-1)!] = value;
    return stringify(file, { lineWidth: 0 });
  };

  it('is read or refused whatever is typed into it', () => {
    expect(read(text)).not.toBeNull();
    fc.assert(
      fc.property(damaged(text, SYNTAX), (changed) => {
        expect(notNumbers(read(changed))).toEqual([]);
      }),
      seeded(40),
    );
  });

  it('is read or refused whatever a key holds', () => {
    const odd = [
      '0',
      '-1',
      '1e308',
      '1e-320 s',
      '0 kNm',
      '1e300 kNm',
      '90 deg',
      '__proto__',
      'constructor',
      'http://%',
    ];
    const other = fc.constantFrom(...paths).map((path) => path.reduce((node, key) => node[key], whole));
    const value = fc.oneof(fc.constantFrom(undefined, ...odd), fc.jsonValue({ maxDepth: 2 }), other);
    fc.assert(
      fc.property(fc.constantFrom(...paths), value, (path, put) => {
        expect(notNumbers(read(withValue(path, put)))).toEqual([]);
      }),
      seeded(60),
    );
  });

  it('does not hang on a long value', () => {
    fc.assert(
      fc.property(
        fc.constantFrom(...paths),
        longRun([...'1a:./ +#'.split(''), '${']),
        failingOnHang((path, put) => {
          expect(notNumbers(read(withValue(path, put)))).toEqual([]);
        }),
      ),
      seeded(6),
    );
  });
});

it('gives back any name, from the file or from the environment', () => {
  const minimal = parse(example('minimal.yaml'));
  const names = fc
    .string({ unit: fc.constantFrom(...'aü轧0.:-#{}[]"\'&*\\ '.split('')), minLength: 1 })
    .map((name) => `${name}x`.trim());
  fc.assert(
    fc.property(names, (name) => {
      const file = (written: string) => stringify({ ...minimal, drives: [{ ...minimal.drives[0], name: written }] });
      expect(read(file(name))?.drives[0]?.name).toBe(name);
      expect(parsePlant(file('${NAME}'), 'plant.yaml', { env: { NAME: name } }).plant.drives[0]?.name).toBe(name);
    }),
    seeded(30),
  );
});

it('refuses any other bytes or text as a plant file', () => {
  const folder = mkdtempSync(join(tmpdir(), 'torquetwin-plant-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'plant.yaml');
  const refuses = (content: string | Uint8Array) => {
    writeFileSync(file, content);
    expect(valueOrRefusal(PlantError, () => loadPlant(file))).toBeNull();
  };
  fc.assert(fc.property(fc.oneof(fc.uint8Array(), anyText([...SYNTAX, 'drives', 'fleet'])), refuses), seeded(200));
  fc.assert(fc.property(longRun(SYNTAX, 20_000), failingOnHang(refuses)), seeded(6));
});

it('reads every register number in both spellings, and no other text', () => {
  const table = fc.constantFrom(...Object.entries({ coil: 0, discrete: 1, input: 3, holding: 4 }));
  fc.assert(
    fc.property(table, fc.nat(65_535), ([name, digit], address) => {
      for (const width of address < 9999 ? [4, 5] : [5]) {
        const written = `${digit}${String(address + 1).padStart(width, '0')}`;
        expect(registerValue.parse(written)).toEqual({ table: name, address });
      }
    }),
    seeded(500),
  );
  fc.assert(
    fc.property(anyText([...'0123459x. '.split(''), '000', '65536']), (text) => {
      const number = Number(text.slice(1));
      expect(registerValue.safeParse(text).success).toBe(
        /^[0134]\d{4,5}$/.test(text) && number >= 1 && number <= 65_536,
      );
    }),
    seeded(2000),
  );
});
