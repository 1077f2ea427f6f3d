import { expect, onTestFinished, test, vi } from 'vitest';
import { accessibilityFaults, openPage, SCREENS } from './support/browser.js';
import { startDaemon } from './support/daemon.js';
import { startMosquitto } from './support/mosquitto.js';
import { missing } from './support/programs.js';

const signal = (topic: string, unit: string) => ({ source: 'bus', topic, unit });
const joint = { model: 'S450', angle: '2.5 deg', speed: '40 rpm' };
const limiter = (setTorque: string) => ({ setTorque, calibration: [{ pressure: '80 MPa', torque: setTorque }] });
const WAIT = { timeout: 60_000, interval: 200 };

/** 14 s at 1 kHz: a steady load, a peak for 20 ms, and nothing from 7 s on. */
const jam = (steady: number, peak: number) =>
  Array.from({ length: 14_000 }, (_, ms) => (ms >= 7000 ? 0 : ms >= 6980 ? peak : steady));
const dump = Array.from({ length: 1400 }, (_, i) => (i < 700 ? 80 : 0));

test.skipIf(missing('mosquitto'))(
  'releases, their captures and their restoration, through the daemon',
  async () => {
    const broker = await startMosquitto();
    const daemon = await startDaemon({
      sources: { bus: { type: 'mqtt', url: broker.url } },
      drives: [
        {
          id: 'own',
          joint,
          limiter: { ...limiter('600 kNm'), shearTube: 'L-63' },
          signals: { torque: signal('own/t', 'kNm'), pressure: { ...signal('own/p', 'MPa'), staleAfter: '3 s' } },
        },
        { id: 'sealed', joint, limiter: { setTorque: '480 kNm' }, signals: { torque: signal('sealed/t', 'kNm') } },
        {
          id: 'top',
          joint,
          limiter: { ...limiter('100 kNm'), torqueRatio: 0.2 },
          signals: { torque: signal('top/t', 'kNm'), pressure: { ...signal('top/p', 'MPa'), staleAfter: '3 s' } },
        },
        { id: 'bottom', joint, limiter: { sharedWith: 'top' }, signals: { torque: signal('bottom/t', 'kNm') } },
        { id: 'bare', joint, signals: { torque: signal('bare/t', 'kNm') } },
      ],
    });
    const [operator, viewer] = await Promise.all([daemon.token('operator'), daemon.token('viewer')]);
    await vi.waitUntil(async () => (await daemon.get('/sources')).items[0].connected, WAIT);

    const t0 = Date.now() - 14_000;
    const send = (topic: string, rateHz: number, values: number[]) => broker.publish(topic, { t0, rateHz, values });
    await send('own/p', 100, dump);
    await send('own/t', 1000, jam(200, 630));
    await send('sealed/t', 1000, jam(200, 470));
    await send('bottom/t', 1000, jam(-150, -400));
    await send('top/t', 1000, jam(100, 100));
    await send('top/p', 100, dump);
    await send('bare/t', 1000, jam(200, 460));
    const captures = async (drive: string) => (await daemon.get(`/drives/${drive}/captures`)).items;
    for (const drive of ['own', 'sealed', 'top', 'bottom', 'bare']) {
      await vi.waitUntil(async () => (await captures(drive)).length > 0, WAIT);
    }

    // A person's word must outlast a kill that comes straight after it.
    const [suspected] = (await daemon.get('/drives/sealed/releases')).items;
    const decide = (verb: string, token = operator, body?: object) =>
      daemon.post(`/drives/sealed/releases/${suspected.id}/${verb}`, token, body);
    expect(suspected).toMatchObject({ status: 'suspected', evidence: 'torque' });
    expect((await decide('confirm', viewer)).status).toBe(403);
    expect((await decide('confirm', operator, { nte: 'x' })).status).toBe(400);
    expect((await decide('confirm', operator, { note: 'tube is cut' })).body).toMatchObject({ status: 'confirmed' });
    await daemon.stop('SIGKILL');
    await daemon.start();
    expect((await decide('confirm')).body).toMatchObject({ status: 'confirmed', decidedBy: 'operator1' });
    expect((await decide('dismiss')).status).toBe(409);
    expect((await daemon.get('/drives/sealed')).limiter).toMatchObject({ state: 'released', releases: 1 });
    const events = (await daemon.get('/events?drive=sealed&type=release')).items;
    expect(events.map(({ kind, by }: any) => [kind, by])).toEqual([
      ['released', 'operator1'],
      ['release-suspected', null],
    ]);

    const [{ id }, ...more] = (await daemon.get('/drives/own/releases')).items;
    const release = await daemon.get(`/drives/own/releases/${id}`);
    expect(more).toEqual([]);
    expect(release).toMatchObject({ at: new Date(t0 + 7000).toISOString(), cause: 'overload', captureId: id });
    expect(release.explanation).toContain('torque reached 630 kNm, 105 % of the release torque of 600 kNm');
    // One cycle from 0 to 1.4 Tw is a millionth of the life.
    expect(release.joint.fatigueDamage / 1e-6).toBeCloseTo(1, 4);
    expect(release.joint).toMatchObject({ overFatigueLimit: true, overMaximum: false });

    const capture = await daemon.get(`/drives/own/captures/${id}`);
    const [torque, pressure] = capture.signals;
    expect(torque.values).toEqual(jam(200e3, 630e3).slice(2000, 12_001));
    expect([torque.offsetsSeconds[0], torque.offsetsSeconds.at(-1), pressure.values.length]).toEqual([-5, 5, 1001]);
    const csv = await (await fetch(`${daemon.url}/api/v1/drives/own/captures/${id}?format=csv`)).text();
    const lines = csv.trimEnd().split('\r\n');
    expect([lines.length, lines[0]]).toEqual([10_002, 'time [s],at,torque [Nm],pressure [MPa]']);
    expect(lines.slice(5000, 5002)).toEqual([
      `-0.001,${new Date(t0 + 6999).toISOString()},630000,`,
      `0,${release.at},0,0`,
    ]);
    expect(await captures('bare')).toMatchObject([{ trigger: 'overload', peakNm: 460e3, samples: 10_001 }]);

    expect((await daemon.get(`/drives/own/captures?from=${release.at}&to=${release.at}`)).items).toHaveLength(1);
    await expect(daemon.get(`/drives/own/captures?from=${release.at}&to=2020-01-01`)).rejects.toThrow('swap them');

    // 0.2 x (100 + 400) kNm is the set torque; each spindle's equal share of that is 250 kNm.
    const [shared] = (await daemon.get('/drives/bottom/releases')).items;
    expect(shared).toMatchObject({ cause: 'overload', peakNm: 250e3, releaseTorqueNm: 250e3 });
    expect((await daemon.get(`/drives/bottom/releases/${shared.id}`)).joint.peakNm).toBe(400e3);
    expect((await daemon.get('/drives/bottom')).limiter).toMatchObject({
      state: 'released',
      sharedBy: ['top', 'bottom'],
    });

    const guide = await daemon.get('/drives/own/restoration');
    expect(guide).toMatchObject({ pumpToMPa: 80, tighteningTorqueNm: 100, shearTubesUsed: 1, release: { id } });
    expect([guide.warnings[0].id, guide.checks.length, guide.steps.length]).toEqual(['lock-out', 3, 6]);
    expect(await daemon.get('/drives/sealed/restoration')).toMatchObject({ pumpToMPa: null, tighteningTorqueNm: null });
    // The pressure signals have fallen silent, so nothing speaks against a record.
    for (const drive of ['own', 'top']) {
      await vi.waitUntil(async () => (await daemon.get(`/drives/${drive}`)).signals.pressure.quality === 'stale', WAIT);
    }
    for (const drive of ['own', 'bottom']) {
      const record = await daemon.post(`/drives/${drive}/maintenance`, operator, {
        type: 'restoration',
        pressureMPa: 80,
      });
      expect(record.body).toMatchObject({ releaseId: drive === 'own' ? id : shared.id, warning: null });
      expect((await daemon.get(`/drives/${drive}/releases`)).items[0].restoredAt).toBe(record.body.at);
    }

    for (const path of ['bare/restoration', 'own/releases/none', `top/releases/${id}`, `top/captures/${id}`]) {
      await expect(daemon.get(`/drives/${path}`)).rejects.toThrow('404');
    }
    expect(daemon.log.filter(({ msg }) => msg.startsWith('internal fault'))).toEqual([]);
  },
  180_000,
);

test.skipIf(missing('mosquitto') || missing('chromium'))(
  'a restoration record does not end a release while the live pressure is zero, and the fitter is told',
  async () => {
    const broker = await startMosquitto();
    const signals = { torque: signal('t', 'kNm'), pressure: { ...signal('p', 'MPa'), staleAfter: '60 s' } };
    const daemon = await startDaemon({
      sources: { bus: { type: 'mqtt', url: broker.url } },
      drives: [{ id: 'own', joint, limiter: limiter('600 kNm'), signals }],
    });
    const operator = await daemon.token('operator');
    await daemon.untilConnected();
    const state = async () => (await daemon.get('/drives/own')).limiter.state;

    const t0 = Date.now() - 14_000;
    await broker.publish('p', { t0, rateHz: 100, values: dump });
    await broker.publish('t', { t0, rateHz: 1000, values: jam(200, 630) });
    let pressureMPa = 0;
    const poll = setInterval(() => void broker.publish('p', { ts: Date.now(), value: pressureMPa }), 250);
    onTestFinished(() => clearInterval(poll));
    await expect.poll(state, WAIT).toBe('released');

    const record = await daemon.post('/drives/own/maintenance', operator, { type: 'restoration', pressureMPa: 80 });
    const warning = 'still counts as released: the pressure sensor reads 0 MPa, and must read over 72 MPa. Pump to 80';
    expect(record).toMatchObject({ status: 201, body: { warning: expect.stringContaining(warning) } });
    const guide = await daemon.get('/drives/own/restoration');
    expect(guide).toMatchObject({ recordWarning: record.body.warning, release: { restoredAt: null } });
    expect(await state()).toBe('released');

    const page = await openPage(`${daemon.url}/drives/own/releases/${guide.release.id}`, { viewport: SCREENS.tablet });
    await page.getByRole('note').filter({ hasText: 'Do not start the drive yet.' }).getByText('still counts').waitFor();
    expect(await accessibilityFaults(page)).toEqual([]);

    pressureMPa = 80;
    await expect.poll(state, WAIT).toBe('engaged');
    await page.getByText(/^Restored by operator1/).waitFor();
    const [{ restoredAt }] = (await daemon.get('/drives/own/releases')).items;
    expect(Date.parse(restoredAt)).toBeGreaterThan(Date.parse(record.body.at));
    expect((await daemon.get('/drives/own/restoration')).recordWarning).toBeNull();
  },
  180_000,
);
