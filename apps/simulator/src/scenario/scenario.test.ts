import type { PlantError } from '@torquetwin/plant/problems.js';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { parseScenario } from './read-scenario.js';
import { recording } from './recording.js';
import { scenarioScript } from './scenario-script.js';

const read = (text: string) => parseScenario(text, 'drill.yaml');

function errorsOf(text: string) {
  try {
    read(text);
  } catch (error) {
    return (error as PlantError).errors.map(({ message }) => message);
  }
  return [];
}

function rowsOf(text: string) {
  return parse<Record<string, string>>([...recording(read(text).scenario)].join(''), { columns: true });
}

describe('a scenario file', () => {
  it('gets every error at once, each with its line and cure', () => {
    const text = `duration: 90
rolling: { torqe: 200 kNm }
events:
  - { at: 5 s, type: coble }
  - { at: 5 s, type: cobble }
  - { at: 5 s, type: stop, downtime: 2 s }
  - { at: 5 s }
  - cobble`;
    expect(errorsOf(text)).toEqual([
      expect.stringMatching(/^drill.yaml:1:11: duration: .*unit/),
      expect.stringMatching(/:2:12: rolling.torqe: Unknown key.*torque/),
      expect.stringMatching(/:4:22: events\[0].type: .*cobble/),
      expect.stringMatching(/:5:\d+: events\[1].torque: The key torque is missing. Add it/),
      expect.stringMatching(/:6:\d+: events\[2].downtime: .*at least 20 s/),
      expect.stringMatching(/:7:\d+: events\[3]: The key type is missing/),
      expect.stringMatching(/:8:\d+: events\[4]: Expected a section/),
    ]);
  });

  it.each([
    ['', 'The key duration is missing'],
    ['duration: 1 min\ndrive: { stiffness: 13700 Nm/rad }', 'would ring at 0.443 Hz'],
    ['duration: 1 min\nstand: roughing\nrolling: { pause: 1 s }', 'cannot reverse in this time'],
    ['duration: 1 min\nrecordEvery: 2.5 ms', 'whole number of milliseconds'],
    ['duration: 1 min\nevents: [{ at: 0 s, type: restoration, pump: hand }]', 'a downtime of at least 54 s'],
    ['duration: 1 min\nevents: [{ at: 0 s, type: shunt-check, adds: 9 kNm, for: 1 min }]', 'at least 70 s'],
    ['duration: 1 min\nevents: [{ at: 0 s, type: spike }]', 'The key reads is missing'],
    ['duration: 1 min\nevents: [{ at: 0 s, type: hum, amplitude: 9 kNm, frequency: 600 Hz }]', 'under 500 Hz'],
    ['duration: 1 min\nevents: [{ at: 0 s, type: gateway-backlog, for: 1 h }]', 'at most 600 s'],
    ['duration: 1 min\nrolling: { schedule: [{ torque: 9 kNm }] }', 'The key length is missing'],
    ['duration: 1 min\nrolling: { length: 1 s, schedule: [{ torque: 9 kNm, length: 1 s }] }', 'Remove length'],
  ])('refuses %j', (text, cause) => {
    expect(errorsOf(text)).toEqual([expect.stringContaining(cause)]);
  });

  it('warns of an event after its end', () => {
    expect(read('duration: 1 min\nevents: [{ at: 2 min, type: seizure }]').warnings).toMatchObject([{ line: 2 }]);
  });
});

describe('its script', () => {
  it('is in order of time and has every event, however they crowd', () => {
    const { scenario } = read(`duration: 5 min
rolling: { spread: 0 }
events:
  - { at: 12 s, type: tube-failure }
  - { at: 11 s, type: cobble, torque: 700 kNm }
  - { at: 11 s, type: seizure }
  - { at: 0 s, type: cold-slab, torque: 333 kNm }`);
    const script = scenarioScript(scenario);
    const events = Array.from({ length: 50 }, () => script.next().value);
    const times = events.map(({ atSeconds }) => atSeconds);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
    // The second strip runs from 14 to 21.5 s.
    expect(events.filter(({ type }) => !['speed', 'bite', 'tail-out', 'product'].includes(type))).toMatchObject([
      { type: 'seizure', atSeconds: 11 },
      { type: 'cobble', atSeconds: 17.75 },
      { type: 'restoration' },
      { type: 'tube-failure' },
      { type: 'restoration' },
    ]);
    expect(events.find(({ type }) => type === 'bite')).toMatchObject({ atSeconds: 2, torqueNm: 333e3 });
  });
});

describe('its recording', () => {
  it('loses oil at the given rate through a long stop', () => {
    const rows = rowsOf(`duration: 2 d
recordEvery: 1 min
events: [{ at: 0 s, type: stop, downtime: 2 d }, { at: 12 h, type: leak, loses: 3 MPa, per: 1 d }]`);
    expect([12, 20, 44].map((hour) => Number(rows[60 * hour]!.pressure_MPa))).toEqual(
      [80, 79, 76].map((mPa) => expect.closeTo(mPa, 0.6)),
    );
  });

  it('shows failed sensors and lost links for their time alone, and keeps a product as it is spelt', () => {
    const rows = rowsOf(`duration: 6 s
recordEvery: 10 ms
rolling: { products: ['A, "0815"'] }
events:
  - { at: 3 s, type: sensor-failure, sensor: speed, reads: zero, for: 1 s }
  - { at: 3 s, type: sensor-failure, sensor: torque, for: 1 s }
  - { at: 5 s, type: link-loss, link: modbus, for: 0.5 s }`);
    expect(rows.filter((row) => row.speed_rpm === '0.0')).toHaveLength(100);
    expect(new Set(rows.slice(300, 400).map((row) => row.torque_kNm)).size).toBe(1);
    expect(rows.filter((row) => row.pressure_MPa === '' && row.torque_kNm !== '')).toHaveLength(50);
    expect(rows.at(-1)!.product).toBe('A, "0815"');
  });
});
