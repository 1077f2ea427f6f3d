import { join } from 'node:path';
import { MaintenanceTable } from '@torquetwin/storage/maintenance-table.js';
import Sqlite from 'better-sqlite3';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { startDaemon, type TestDaemon } from './support/daemon.js';
import { spindle } from './support/mill.js';
import { unwiredPlant } from './support/unwired-plant.js';

const day = (number: number) => `2024-03-${String(number).padStart(2, '0')}T00:00:00.000Z`;

async function crewOf(daemon: TestDaemon) {
  const admin = await daemon.token('admin');
  const member = async (role: string) => {
    const { token } = (await daemon.post('/tokens', admin, { name: role, role })).body;
    return (drive: string, record: object, key?: string) =>
      daemon.post(`/drives/${drive}/maintenance`, token, record, key === undefined ? {} : { 'idempotency-key': key });
  };
  const records = async (drive: string, query = '') => (await daemon.get(`/drives/${drive}/maintenance${query}`)).items;
  const messages = async (query: string) =>
    (await daemon.get(`/events?${query}`)).items.map((event: any) => event.message);
  return { daemon, operator: await member('operator'), engineer: await member('engineer'), records, messages };
}
type Crew = Awaited<ReturnType<typeof crewOf>>;

async function refusesBadRecords({ operator, engineer, records }: Crew) {
  const cases: [object, string][] = [
    [{ type: 'polishing' }, 'type'],
    [{ type: 'note', note: '  ' }, 'note'],
    [{ type: 'greasing', at: '2024-02-30T06:00:00Z' }, 'at'],
    [{ type: 'greasing', at: '2024-03-01T06:00:00' }, 'at'],
    [{ type: 'greasing', at: '2999-01-01' }, 'at'],
    [{ type: 'greasing', by: 'someone-else' }, 'by'],
    [{ type: 'greasing', serial: 'J-1' }, 'serial'],
    [{ type: 'greasing', supersedes: '999' }, 'supersedes'],
    [{ type: 'gauge-reading' }, 'pressureMPa'],
    [{ type: 'gauge-reading', pressureMPa: 800 }, 'pressureMPa'],
    [{ type: 'bearing-replaced', usedLife: { fatigue: 0.5 } }, 'usedLife.fatigue'],
  ];
  for (const [record, field] of cases) {
    expect.soft(await engineer('f1', record)).toMatchObject({ status: 400, body: { errors: [{ field }] } });
  }
  for (const type of ['joint-replaced', 'bearing-replaced', 'inspection', 'limiter-overhauled']) {
    expect.soft((await operator('f1', { type })).status, type).toBe(403);
  }
  expect((await engineer('f9', { type: 'greasing' })).status).toBe(404);
  expect(await records('f1')).toEqual([]);
}

async function followsPartsAround({ operator, engineer, messages }: Crew) {
  const fit = (drive: string, serial: string, at: string) => engineer(drive, { type: 'joint-replaced', serial, at });
  await fit('f1', 'J-1', day(2));
  expect(await fit('f2', 'j-1', day(10))).toMatchObject({ status: 409, body: { errors: [{ field: 'serial' }] } });
  const removal = (await fit('f1', 'J-2', day(5))).body;
  expect(await fit('f2', 'j-1', day(10))).toMatchObject({ status: 201, body: { serial: 'J-1' } });
  // Striking the removal out would leave J-1 on both drives.
  const strikeOut = { type: 'note', note: 'wrong drive', supersedes: removal.id };
  expect((await engineer('f1', strikeOut)).status).toBe(409);
  expect((await operator('f1', strikeOut)).status).toBe(403);

  for (const [drive, number] of [
    ['f1', 1],
    ['f1', 3],
    ['f2', 4],
    ['f1', 11],
    ['f2', 12],
  ] as const) {
    await operator(drive, { type: 'note', note: `${drive} on day ${number}`, at: day(number) });
  }
  expect(await messages('part=J-1&type=note')).toEqual(['f2 on day 12', 'f1 on day 3']);
}

async function correctsAReading({ daemon, operator, records, messages }: Crew) {
  const releaseTorque = async () => (await daemon.get('/drives/f1')).limiter.releaseTorqueNm;
  const wrong = (await operator('f1', { type: 'gauge-reading', pressureMPa: 57, at: day(20) })).body;
  expect(await releaseTorque()).toBe(57 * 6000);
  const correction = { type: 'gauge-reading', pressureMPa: 75, supersedes: wrong.id };
  const right = (await operator('f1', correction)).body;
  expect((await operator('f1', correction)).status).toBe(409);
  await operator('f1', { type: 'gauge-reading', pressureMPa: 80, at: day(19) });
  expect(await releaseTorque()).toBe(75 * 6000);
  expect(await records('f1', `?type=gauge-reading&from=${day(20)}`)).toMatchObject([
    { pressureMPa: 75, at: day(20), by: 'operator', supersedes: wrong.id, supersededBy: null },
    { pressureMPa: 57, supersededBy: right.id },
  ]);
  expect(await messages(`type=gauge-reading&from=${day(20)}`)).toEqual([
    `Correction of record ${wrong.id}. Gauge read: 75 MPa.`,
    `(Superseded by record ${right.id}.) Gauge read: 57 MPa.`,
  ]);
}

async function keepsTextAsText({ daemon, operator, messages }: Crew) {
  const note = '=SUM(A1:A9), "Öl" leaking;\r\n軸受を交換';
  await operator('f2', { type: 'note', note });
  for (const text of ['leak öl', 'ol', '交換', '=SUM(A1', 'leaki*']) {
    expect.soft(await messages(`drive=f2&text=${encodeURIComponent(text)}`), text).toEqual([note]);
  }
  for (const [path, column] of [
    ['/events?drive=f2&type=note&', 'message'],
    ['/drives/f2/maintenance?', 'note'],
  ]) {
    const bytes = Buffer.from(await (await fetch(`${daemon.url}/api/v1${path}format=csv`)).arrayBuffer());
    expect(bytes.subarray(0, 3).toString('hex')).toBe('efbbbf');
    expect(parse<any>(bytes, { bom: true, columns: true })[0][column!]).toBe(`'${note}`);
  }
}

async function refusesWhatItCannotStore({ daemon, operator, records, messages }: Crew) {
  const db = new Sqlite(join(daemon.dataDir, 'torquetwin.db'));
  // The record's own row goes in, and its event then fails.
  db.exec("CREATE TRIGGER fail BEFORE INSERT ON event WHEN new.kind = 'greasing' BEGIN SELECT RAISE(ABORT, 'x'); END");
  expect((await operator('f2', { type: 'greasing' })).status).toBe(500);
  db.exec('DROP TRIGGER fail');
  expect(() => db.exec('DELETE FROM maintenance')).toThrow(/never deleted/);
  db.close();
  expect([await records('f2', '?type=greasing'), await messages('drive=f2&type=greasing')]).toEqual([[], []]);
}

describe('the maintenance history', () => {
  it('takes, checks, corrects and finds records, and keeps them through a kill', async () => {
    const daemon = await startDaemon(await unwiredPlant([spindle('f1'), spindle('f2')]));
    const crew = await crewOf(daemon);
    await refusesBadRecords(crew);
    await followsPartsAround(crew);
    await correctsAReading(crew);
    await keepsTextAsText(crew);
    await refusesWhatItCannotStore(crew);

    const { operator, records, messages } = crew;
    const grease = () => operator('f1', { type: 'greasing' }, 'form-17');
    const [first, ...retries] = await Promise.all([grease(), grease(), grease()]);
    await daemon.stop('SIGKILL');
    // As if the kill had come between a record and the journal entry that tells the twin of it.
    const db = new Sqlite(join(daemon.dataDir, 'torquetwin.db'));
    new MaintenanceTable(db).add({ ...first.body, type: 'gauge-reading', pressureMPa: 78 }, null);
    db.close();
    const joint = { ...spindle('f1').joint, fatigue: { slope: 6 } };
    daemon.writePlant(await unwiredPlant([{ ...spindle('f1'), joint }, spindle('f2')]));
    await daemon.start();
    expect([...retries, await grease()]).toEqual([first, first, first]);
    expect((await operator('f2', { type: 'greasing' }, 'form-17')).status).toBe(422);
    expect(await records('f1', '?type=greasing')).toEqual([first.body]);
    expect(await messages('type=greasing')).toEqual(['Greased.']);
    expect((await daemon.get('/drives/f1')).limiter.releaseTorqueNm).toBe(78 * 6000);
    expect(await messages('type=settings-changed')).toEqual([
      'The plant file changed joint.fatigue.slope from 5 to 6.',
    ]);
  });
});
