import { describe, expect, it } from 'vitest';
import { startDaemon } from './support/daemon.js';
import { spindle } from './support/mill.js';
import { startMosquitto } from './support/mosquitto.js';
import { missing } from './support/programs.js';

const NEAR = 'torque-near-release';
const FATIGUE = 'torque-above-fatigue-limit';

describe.skipIf(missing('mosquitto'))('alarms on a running daemon', () => {
  it('are counted, marked, handled and reported, and stay so through a kill', async () => {
    const broker = await startMosquitto();
    const alarms = {
      'signal-lost': { enabled: false },
      'fatigue-life-low': { enabled: false },
      [FATIGUE]: { priority: 'high' },
    };
    const drives = [
      { ...spindle('f1'), alarms },
      { ...spindle('f2'), alarms },
    ];
    const daemon = await startDaemon({ sources: { bus: { type: 'mqtt', url: broker.url } }, drives });
    const token = await daemon.token('engineer');
    await daemon.untilConnected();
    const { received } = await daemon.watch();
    const list = async (query = '') => (await daemon.get(`/alarms${query}`)).items;
    const states = async (drive: string) =>
      (await list(`?drive=${drive}`)).map((alarm: any) => [alarm.kind, alarm.state]);

    // One value for each second of a backlog. The lines are at 408 kNm (85 % of the set torque) and 450 kNm.
    const t0 = Date.now() - 60_000;
    const roll = (drive: string, kNm: number[]) =>
      broker.publish(`mill/${drive}/torque`, { t0, rateHz: 10, values: kNm.flatMap((value) => Array(10).fill(value)) });
    const out = { driveId: 'f2', kind: NEAR, reason: 'gauge being rebuilt' };
    expect((await daemon.post('/alarms/out-of-service', token, { ...out, driveId: 'f9' })).body.errors).toMatchObject([
      { field: 'driveId' },
    ]);
    expect((await daemon.post('/alarms/out-of-service', token, out)).body.items).toMatchObject([out]);
    await roll('f1', [200, 420, 200, 200, 200, 420, 400, 400, 400, 460]);
    await roll('f2', [200, 420]);
    await expect
      .poll(list)
      .toMatchObject([
        { driveId: 'f1', kind: FATIGUE, priority: 'high', state: 'unacknowledged', firstOut: false, limit: 450_000 },
        ...Array(2).fill({ kind: NEAR }),
      ]);
    const [fatigue, near] = await list('?drive=f1');
    expect(near).toMatchObject({ count: 2, firstOut: true, raisedAt: new Date(t0 + 1000).toISOString() });
    expect(await states('f2')).toEqual([[NEAR, 'out-of-service']]);

    const shelve = (body: object) => daemon.post(`/alarms/${near.id}/shelve`, token, body);
    expect((await shelve({ minutes: 5 })).body.errors).toMatchObject([{ field: 'reason' }]);
    expect((await shelve({ reason: 'trial', until: '2020-01-01' })).body.errors).toMatchObject([{ field: 'until' }]);
    expect((await shelve({ reason: 'trial' })).body).toMatchObject({ shelvedBy: 'engineer1', shelvedReason: 'trial' });
    expect((await daemon.post(`/alarms/${fatigue.id}/ack`, token)).body.state).toBe('acknowledged');
    await expect.poll(() => received('alarm').at(-1)).toMatchObject({ id: fatigue.id, acknowledgedBy: 'engineer1' });

    const before = await list();
    await daemon.stop('SIGKILL');
    await daemon.start();
    expect(await list()).toEqual(before);
    expect(await daemon.get('/alarms/report')).toMatchObject({
      alarms: 3,
      byPriority: { high: 1, medium: 2, low: 0 },
      topTen: [{ driveId: 'f1', kind: NEAR, alarms: 2 }, { kind: FATIGUE }],
    });
    const history = (await daemon.get(`/events?drive=f1&type=${NEAR}`)).items;
    expect(history.map(({ data }: any) => data.transition)).toEqual(['shelved', 'repeated', 'cleared', 'raised']);

    expect((await daemon.post(`/alarms/${near.id}/unshelve`, token)).body.state).toBe('unacknowledged');
    await shelve({ reason: 'a moment', minutes: 0.005 });
    await expect.poll(() => states('f1')).toContainEqual([NEAR, 'unacknowledged']);
    await daemon.post('/alarms/return-to-service', token, { driveId: 'f2', kind: NEAR });
    expect(await states('f2')).toEqual([[NEAR, 'unacknowledged']]);
  });
});
