import { fileURLToPath } from 'node:url';
import { loadPlant } from '@torquetwin/sources/plant-file.js';
import { describe, expect, it } from 'vitest';
import { settingEvents, upToDate } from './setting-changes.js';

const events = (before: object, after: object) =>
  settingEvents(new Map(Object.entries(before)), new Map(Object.entries(after)), 0);

describe('changes of settings', () => {
  it('name each setting with its old and new value, and a chart as a whole', () => {
    const limiter = (setTorqueNm: number, pressureMPa: number) => ({ setTorqueNm, calibration: [{ pressureMPa }] });
    const before = { f1: { name: 'F1', limiter: limiter(480e3, 80), alarms: {} } };
    const after = { f1: { name: 'F1', limiter: limiter(450e3, 0.1 + 0.2), alarms: { overspeed: { enabled: false } } } };
    expect(events(before, after).map(({ message }) => message)).toEqual([
      'The plant file changed limiter.setTorqueNm from 480000 to 450000; limiter.calibration from [{pressureMPa 80}] ' +
        'to [{pressureMPa 0.3}]; alarms.overspeed from none to {enabled false}.',
    ]);
  });

  it('name a signal that comes or goes, and keep its many settings in the data', () => {
    const signal = Object.fromEntries(Array.from({ length: 12 }, (_, i) => [`key${i}`, i]));
    expect(events({ f1: { signals: { speed: signal } } }, { f1: { signals: { angle: signal } } })).toMatchObject([
      {
        message: 'The plant file changed signals.speed, which is removed; signals.angle, which is new.',
        data: { changes: [{ before: signal }, { after: signal }] },
      },
    ]);
  });

  it('tell of drives that come and go, and of no drive that stays as it was', () => {
    expect(events({ kept: { a: 1 }, gone: {} }, { kept: { a: 1, newKey: null }, come: {} })).toMatchObject([
      { driveId: 'gone', kind: 'drive-removed' },
      { driveId: 'come', kind: 'drive-added' },
    ]);
  });
});

describe('stored settings', () => {
  it('survive the JSON of the journal, for every drive of the example plant file', () => {
    const file = fileURLToPath(new URL('../../../../config/plant.yaml', import.meta.url));
    const { drives } = loadPlant(file).plant;
    expect(drives.length).toBeGreaterThan(0);
    expect(drives.map((drive) => upToDate(JSON.parse(JSON.stringify(drive)), undefined, undefined))).toEqual(drives);
  });

  it('keep their own values, and take from the plant file only the keys that are new since', () => {
    const stored = { joint: { angleDeg: 2 }, signals: { torque: { unit: 'kNm' } }, alarms: {} };
    const now: any = {
      joint: { angleDeg: 3, newKey: 7 },
      signals: { torque: { unit: 'Nm' }, speed: {} },
      alarms: { overspeed: { enabled: false } },
    };
    expect(upToDate(stored, now, undefined)).toEqual({ ...stored, joint: { angleDeg: 2, newKey: 7 } });
  });
});
