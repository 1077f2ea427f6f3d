import { describe, expect, it } from 'vitest';
import { startDaemon } from './support/daemon.js';
import { spindle } from './support/mill.js';
import { startMosquitto } from './support/mosquitto.js';
import { missing } from './support/programs.js';

/** Stretches of `[seconds, value]`, at 200 Hz. */
const at200Hz = (...stretches: [number, number][]) =>
  stretches.flatMap(([seconds, value]) => Array<number>(seconds * 200).fill(value));

describe.skipIf(missing('mosquitto'))('the downtime of a release', () => {
  it('runs until its restoration, and follows a correction of that', async () => {
    const broker = await startMosquitto();
    const signals = { ...spindle('f1').signals, pressure: { source: 'bus', topic: 'mill/oil', unit: 'MPa' } };
    const sources = { bus: { type: 'mqtt', url: broker.url } };
    const daemon = await startDaemon({ sources, drives: [{ ...spindle('f1'), signals }] });
    const token = await daemon.token('operator');
    await daemon.untilConnected();
    const summary = async () => (await daemon.get('/summary?drive=f1')).items[0];

    const t0 = Date.now() - 600_000;
    await broker.publish('mill/oil', { t0, rateHz: 200, values: at200Hz([3, 80], [5, 0]) });
    await broker.publish('mill/f1/torque', { t0, rateHz: 200, values: at200Hz([2.5, 200], [0.5, 485], [5, 0]) });
    await expect.poll(summary).toMatchObject({ releases: { total: 1, overload: 1 }, meanSecondsToRestore: null });
    expect((await summary()).downtimeSeconds).toBeGreaterThan(596);

    const [release] = (await daemon.get('/drives/f1/releases')).items;
    const restore = async (afterSeconds: number, more: object = {}) => {
      const at = new Date(Date.parse(release.at) + afterSeconds * 1000).toISOString();
      return (await daemon.post('/drives/f1/maintenance', token, { type: 'restoration', at, ...more })).body;
    };
    const work = { pressureMPa: 80, shearTube: 'L-39', checklist: ['lock-out'] };
    const first = await restore(240, work);
    expect(first).toMatchObject({ ...work, by: 'operator1', releaseId: release.id, downtimeSeconds: 240 });
    expect(await restore(420, { supersedes: first.id })).toMatchObject({ releaseId: release.id, downtimeSeconds: 420 });
    expect(await restore(500)).toMatchObject({ releaseId: null, downtimeSeconds: null });
    expect(await summary()).toMatchObject({ meanSecondsToRestore: 420, downtimeSeconds: 420, shearTubesUsed: 2 });
    expect((await daemon.get('/drives/f1/restoration')).shearTubesUsed).toBe(2);
  });
});
