import type { PastSeries } from '@torquetwin/contracts/simulator.js';
import { Rng } from '../model/rng.js';
import { STEP_HZ } from '../model/drive-line.js';
import type { ScriptEvent } from '../model/script.js';
import { SimulatedDrive, type DriveSpec } from '../model/simulated-drive.js';
import { biteOf, COBBLE, COLD_BITE, FINISHING_BITE, ROUGHING_BITE, SHARE, type Product } from './demo-scripts.js';

/** The demo's past has torque for this much of each shift. */
export const SAMPLE_SECONDS = 28;
/** Every fourth step is kept: 250 Hz is enough for a line that rings at 14 Hz. */
const FAST_STEPS = 4;
const SLOW_STEPS = 100;

export interface ShiftSample {
  seed: number;
  product: Product;
  /** It happens in the stand's last pass. */
  incident?: { type: 'cobble' | 'tube-failure' | 'cold-slab'; driveId: string } | undefined;
}

/** What the sensors of one drive read in a shift sample. */
export function recordShiftSample(spec: DriveSpec, sample: ShiftSample): PastSeries[] {
  const drive = new SimulatedDrive(spec, sampleScript(spec, sample), sample.seed);
  const series = (signal: string, steps: number): PastSeries => ({
    driveId: spec.id,
    signal,
    periodMs: (1000 * steps) / STEP_HZ,
    values: new Float64Array((SAMPLE_SECONDS * STEP_HZ) / steps),
  });
  const [pressure, speed] = [series('pressure', SLOW_STEPS), series('speed', SLOW_STEPS)];
  const torqueNm = new Float64Array(SLOW_STEPS);
  const motor = spec.hasGauge ? undefined : { torqueNm: torqueNm.slice(), rpm: torqueNm.slice() };
  const blocks: Record<string, Float64Array> = motor
    ? { motorSpeed: motor.rpm, motorTorque: motor.torqueNm }
    : { torque: torqueNm };
  const fast = Object.entries(blocks).map(([signal, block]) => ({
    block,
    kept: series(signal, FAST_STEPS),
  }));
  for (let i = 0; i < pressure.values.length; i++) {
    pressure.values[i] = drive.readPressureMPa();
    speed.values[i] = drive.readSpeedRpm();
    drive.run(torqueNm, motor);
    for (const { block, kept } of fast) {
      for (let j = 0; j < SLOW_STEPS; j += FAST_STEPS) kept.values[(i * SLOW_STEPS + j) / FAST_STEPS] = block[j]!;
    }
  }
  return [pressure, speed, ...fast.map(({ kept }) => kept)];
}

/** Three reversing passes or two strips, at the pace of the present. */
function* sampleScript({ id, startRpm }: DriveSpec, { seed, product, incident }: ShiftSample): Generator<ScriptEvent> {
  const stand = id.slice(0, 2);
  const reversing = stand === 'r1';
  const rng = new Rng(seed, stand);
  const share = id.endsWith('top') ? SHARE.top : SHARE.bottom;
  const bitesSeconds = reversing ? [2, 10.5, 19] : [2, 15];
  for (const [pass, atSeconds] of bitesSeconds.entries()) {
    const type = pass === bitesSeconds.length - 1 && incident?.driveId.startsWith(stand) ? incident.type : null;
    const { torqueNm, riseSeconds } =
      type === 'cold-slab' ? COLD_BITE : biteOf(reversing ? ROUGHING_BITE : FINISHING_BITE, product, rng);
    yield { atSeconds, type: 'bite', torqueNm: torqueNm * share, riseSeconds };
    if (type === 'cobble' || type === 'tube-failure') {
      if (incident?.driveId === id) yield { atSeconds: atSeconds + 2, type, ...COBBLE };
      yield { atSeconds: atSeconds + 3, type: 'tail-out', fallSeconds: 0.3 };
      yield { atSeconds: atSeconds + 3.5, type: 'speed', rpm: 0, rampSeconds: 3 };
      return;
    }
    const endSeconds = atSeconds + (reversing ? rng.between(3.5, 4.5) : rng.between(7, 8.5));
    yield { atSeconds: endSeconds, type: 'tail-out', fallSeconds: reversing ? 0.07 : 0.05 };
    if (!reversing) continue;
    yield { atSeconds: endSeconds + 0.5, type: 'speed', rpm: pass % 2 ? startRpm : -startRpm, rampSeconds: 2.5 };
  }
}
