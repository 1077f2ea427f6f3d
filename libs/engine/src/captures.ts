import { CAPTURE_REACH_MS } from '@torquetwin/contracts/capture.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import type { Drive } from '@torquetwin/plant/plant.js';
import { SIGNAL_UNITS } from '@torquetwin/plant/signal-kinds.js';
import { clip, type Waveform } from '@torquetwin/samples/block.js';
import type { Archive } from '@torquetwin/samples/signal-history.js';
import type { StoredCapture } from '@torquetwin/storage/capture-table.js';
import type { CaptureOrder } from '@torquetwin/twin/limiter/limiter-ports.js';
import { INCLUSIVE_MS, peakOf } from '@torquetwin/twin/limiter/readings.js';
import type { Step } from './steps.js';

/** The id under which a drive keeps its own signals of a release of the limiter that it shares. */
export function sharedCaptureId(releaseId: string, driveId: string): string {
  return `${releaseId}-${driveId}`;
}

/** The step, and the captures that the other drives on its limiter keep of a release in it. */
export function withSharedCaptures(step: Step, holder: Drive | undefined): Step[] {
  const steps = [step];
  for (const { driveId } of holder?.limiter?.sharedBy?.slice(1) ?? []) {
    for (const fact of step.facts) {
      if (fact.type !== 'capture' || fact.order.trigger !== 'release') continue;
      steps.push({
        driveId,
        facts: [{ ...fact, order: { ...fact.order, id: sharedCaptureId(fact.order.id, driveId) } }],
      });
    }
  }
  return steps;
}

/** Copies the samples around a release, an overload or a sensor fault out of the waveforms, which retention prunes. */
export function gatherCapture({ id, atMs, trigger }: CaptureOrder, read: Archive): StoredCapture {
  const [fromMs, toMs] = [atMs - CAPTURE_REACH_MS, atMs + CAPTURE_REACH_MS + INCLUSIVE_MS];
  const signals = new Map<string, Waveform[]>();
  for (const signal of Object.keys(SIGNAL_UNITS)) {
    const waveforms = read(signal, fromMs, toMs).flatMap((waveform) => clip(waveform, fromMs, toMs) ?? []);
    if (waveforms.length > 0) signals.set(signal, waveforms);
  }
  const torque = (signals.get('torque') ?? []).filter(({ values }) => values.some((value) => !Number.isNaN(value)));
  const peakNm = torque.length > 0 ? torque.reduce((peak, { values }) => Math.max(peak, peakOf(values)), 0) : null;
  const samples = [...signals.values()].flat().reduce((count, { values }) => count + values.length, 0);
  return { id, at: toInstant(atMs), trigger, peakNm, samples, signals };
}
