import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { loadPlant, parsePlant, PlantError, type LoadOptions } from '@torquetwin/sources/plant-file.js';
import { afterAll, describe, expect, it } from 'vitest';
import { checkPlant } from './check.js';

const PLANT = `sources:
  bus: { type: mqtt, url: "mqtt://127.0.0.1:1883" }
drives:
  - id: f1-top
    name: Walzgerüst 1
    limiter:
      setTorque: 480 kNm
    joint: { model: S450, angle: 2.5 deg, speed: 40 rpm }
    signals:
      torque: { source: bus, topic: mill/torque, unit: kNm }
`;

const parse = (text: string, options: LoadOptions = {}) => parsePlant(text, 'plant.yaml', { env: {}, ...options });

function errorsOf(text: string, options?: LoadOptions) {
  try {
    parse(text, options);
  } catch (error) {
    if (error instanceof PlantError) return error.errors;
    throw error;
  }
  return [];
}

it('reads quantities into the units of the program, and fills in defaults and ratings', () => {
  const { plant, warnings } = parsePlant(PLANT, join('site', 'plant.yaml'));
  expect(warnings).toEqual([]);
  expect(plant).toMatchObject({
    server: { host: '127.0.0.1', port: 8080 },
    storage: { dataDir: resolve('site', 'data') },
    drives: [
      {
        limiter: { setTorqueNm: 480e3 },
        joint: { maxTorqueNm: 650e3, fatigueLimitNm: 450e3, bearingRatingNm: 153e3, fatigue: { gateNm: 9e3 } },
        signals: { torque: { gain: 1000 } },
      },
    ],
  });
});

it('lists every error at once, by line, with its key, cause and cure', () => {
  const errors = errorsOf(`server: { port: 99999 }
sources:
  bus: { type: mqtt, url: "mqtt://127.0.0.1" }
drives:
  - id: f1
    limiter:
      setTorqe: 480 kNm
    joint:
      model: S455
      angle: 2.5
      speed: 40 MPa
    signals:
      torque: { source: buss, topic: a, unit: kNm }
  - id: F1
    joint: { model: S450 }
`);
  expect(errors.map(({ line, key, cause, cure }) => [line, key, `${cause} ${cure}`])).toEqual([
    [1, 'server.port', expect.stringMatching(/out of range.*at most 65535/)],
    [7, 'drives[0].limiter.setTorqe', 'Unknown key. Did you mean setTorque?'],
    [9, 'drives[0].joint.model', expect.stringMatching(/no joint "S455". Did you mean S450/)],
    [10, 'drives[0].joint.angle', expect.stringMatching(/has no unit. Add one of deg/)],
    [11, 'drives[0].joint.speed', expect.stringMatching(/unit of a pressure.*Use one of rpm/)],
    [13, 'drives[0].signals.torque.source', expect.stringMatching(/Did you mean bus/)],
    [14, 'drives[1].signals.torque', expect.stringMatching(/no torque signal/)],
    [14, 'drives[1].id', expect.stringMatching(/line 5 has this id too/)],
  ]);
  expect(errors[1]!.message).toBe('plant.yaml:7:7: drives[0].limiter.setTorqe: Unknown key. Did you mean setTorque?');
});

it.each<[string, string, number, RegExp]>([
  ['setTorque: 480 kNm', 'setTorque:', 7, /has no value/],
  ['setTorque: 480 kNm', 'model: SRA450', 6, /setTorque is missing/],
  ['setTorque: 480 kNm', 'setTorque: -480 kNm', 7, /out of range.*over 0/],
  ['setTorque: 480 kNm', 'setTorque: [480 kNm]', 7, /Expected a torque/],
  ['setTorque: 480 kNm', 'setTorque: { value: 480 }', 7, /Expected a torque/],
  ['setTorque: 480 kNm', 'setTorque: 480 kNm\n      setTorque: 48 kNm', 8, /given twice, first on line 7/],
  ['      setTorque', '\tsetTorque', 7, /a tab/],
  ['name: Walzgerüst 1', 'name: Stand: 1', 5, /Not valid YAML.*quote/],
  ['name: Walzgerüst 1', 'name: *top', 5, /needs an anchor/],
  ['name: Walzgerüst 1', '__proto__: { name: a }', 5, /Unknown key/],
  ['id: f1-top', 'id: ../f1', 4, /cannot be an id/],
  ['angle: 2.5 deg', 'angle: 90 deg', 8, /under 90 deg/],
  ['angle: 2.5 deg', 'angle:2.5 deg', 8, /colon and a space/],
  ['{ model: S450, angle: 2.5 deg, speed: 40 rpm }', 'S450', 8, /Expected a section/],
])('makes one error of %j changed to %j', (right, wrong, line, message) => {
  expect(errorsOf(PLANT.replace(right, wrong))).toMatchObject([{ line, message: expect.stringMatching(message) }]);
});

it.each([
  ['', /no drives/],
  ['drives: []', /no drives/],
  ['drives:\n  id: f1', /Expected a list/],
  ['time,torque\n0,1', /Expected a section/],
  ['a: &a [*a]', /repeats without end/],
])('refuses %j', (text, message) => {
  expect(errorsOf(text)).toMatchObject([{ message: expect.stringMatching(message) }]);
});

it('keeps a decimal comma together inside braces', () => {
  expect(parse(PLANT.replace('2.5 deg', '2,5 deg')).plant.drives[0]!.joint.angleDeg).toBe(2.5);
});

it('shares parts through anchors, and reports a shared mistake once', () => {
  const text = `${PLANT.replace('- id', '- &top\n    id')}  - { <<: *top, id: f1-bottom }\n`;
  expect(parse(text).plant.drives.map(({ id, joint }) => [id, joint.model])).toEqual([
    ['f1-top', 'S450'],
    ['f1-bottom', 'S450'],
  ]);
  expect(errorsOf(text.replace('40 rpm', '40'))).toHaveLength(1);
});

describe('variables', () => {
  const withLogin = PLANT.replace('type: mqtt', () => 'type: mqtt, username: a$${b}, password: ${SECRET}');

  it('are values, never YAML', () => {
    const env = { SECRET: '0123, x: #y', PORT: '81' };
    const { plant } = parse(`server: { port: \${PORT} }\n${withLogin}`, { env });
    expect(plant).toMatchObject({ server: { port: 81 }, sources: [{ username: 'a${b}', password: env.SECRET }] });
  });

  it('must be set, unless only a recording is read', () => {
    expect(errorsOf(withLogin)).toMatchObject([{ line: 2, cause: 'The environment variable SECRET is not set.' }]);
    const withInflux = `${withLogin}storage: { influx: { url: "\${INFLUX}", database: mill } }`;
    expect(errorsOf(withInflux, { needsSignals: false })).toEqual([]);
  });

  it('never show their content in an error', () => {
    const [error] = errorsOf(PLANT.replace('480 kNm', '${SECRET}'), { env: { SECRET: 'swordfish' } });
    expect(error!.message).toContain('${SECRET}');
    expect(error!.message).not.toContain('swordfish');
  });
});

describe('files', () => {
  const folder = mkdtempSync(join(tmpdir(), 'plant-'));
  const file = join(folder, 'plant.yaml');
  afterAll(() => rmSync(folder, { recursive: true }));

  it.each([
    ['with a byte-order mark and CRLF', Buffer.from(`\uFEFF${PLANT.replaceAll('\n', '\r\n')}`)],
    ['in UTF-16', Buffer.from(`\uFEFF${PLANT}`, 'utf16le')],
    ['in big-endian UTF-16 with no mark', Buffer.from(PLANT, 'utf16le').swap16()],
    ['in a Markdown fence', Buffer.from(['```yaml', PLANT, '```'].join('\n'))],
    ['with the no-break spaces of a web page', Buffer.from(PLANT.replaceAll(' ', '\u00A0'))],
  ])('are read %s', (_how, bytes) => {
    writeFileSync(file, bytes);
    expect(loadPlant(file).plant).toEqual(parsePlant(PLANT, file).plant);
  });

  it('are refused in a legacy code page, at the line', () => {
    writeFileSync(file, Buffer.from(PLANT, 'latin1'));
    expect(() => loadPlant(file)).toThrow(/plant.yaml:5:1: This line is not UTF-8/);
  });

  it('are refused when missing, or a folder', () => {
    expect(() => loadPlant(join(folder, 'none.yaml'))).toThrow(/no such file/);
    expect(() => loadPlant(folder)).toThrow(/This is a folder/);
  });

  it.each([
    ['minimal.yaml', 1],
    ['plant.yaml', 5],
  ])('include the example %s, which has no fault', (name, drives) => {
    const result = checkPlant(join(import.meta.dirname, '../../../config', name), loadPlant);
    expect([...result.errors, ...result.warnings]).toEqual([]);
    expect(result.drives).toHaveLength(drives);
  });
});
