import { msg, worded } from '@torquetwin/messages/message.js';
import { expect, it } from 'vitest';
import { emptyDatabase } from './folder.fixture.js';
import { SensorFaultTable } from './sensor-fault-table.js';

it('renders a fault from its code, and keeps the English of one that was stored without', () => {
  const db = emptyDatabase();
  const table = new SensorFaultTable(db);
  const at = '2026-03-02T06:00:00.000Z';
  const fault = {
    signal: 'speed',
    kind: 'spike',
    startAt: at,
    endAt: at,
    ongoing: false,
    count: 1,
    value: 9,
    unit: 'rpm',
  } as const;
  table.put('a', { ...fault, ...worded(msg('fault.lone-reading', fault)) });
  expect(db.prepare('SELECT data FROM sensor_fault').pluck().get()).not.toContain('next reading');
  const released = JSON.stringify({ ...fault, message: 'As released.' });
  db.prepare("INSERT INTO sensor_fault VALUES ('a', 0, 'speed', 'spike', 0, ?)").run(released);
  expect(table.list('a', {}, { limit: 10 }).items).toMatchObject([
    { message: expect.stringMatching(/^The speed read 9, and the next reading/), code: 'fault.lone-reading' },
    { message: 'As released.', code: null, params: null },
  ]);
});
