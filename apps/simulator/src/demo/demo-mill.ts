import type { Script } from '../model/script.js';
import { SimulatedDrive } from '../model/simulated-drive.js';
import { STANDS } from '../model/stands.js';
import type { DescribedDrive } from '../network/plant-sections.js';
import { finishingScript, roughingScript, type Side } from './demo-scripts.js';

export interface DemoDrive extends DescribedDrive {
  script: (seed: number) => Script;
}

/** The limiter of F1 bottom has been losing oil for the last days. */
export const LEAK = { driveId: 'f1-bottom', days: 6, mPaPerDay: 0.65 };

type UsedLife = DescribedDrive['usedLife'];

function roughing(side: Side, usedLife: UsedLife): DemoDrive {
  const { spec, parts } = STANDS.roughing;
  return {
    spec: { ...spec, id: `r1-${side}`, hasGauge: side === 'top' },
    name: `R1 ${side} spindle`,
    stand: 'R1 roughing stand',
    parts,
    usedLife,
    script: (seed) => roughingScript(side, seed),
  };
}

function finishing(side: Side, usedLife: UsedLife): DemoDrive {
  const { spec, parts } = STANDS.finishing;
  const id = `f1-${side}`;
  const startPressureMPa = spec.limiter.setPressureMPa - (id === LEAK.driveId ? LEAK.days * LEAK.mPaPerDay : 0);
  return {
    spec: { ...spec, id, limiter: { ...spec.limiter, startPressureMPa } },
    name: `F1 ${side} spindle`,
    stand: 'F1 finishing stand',
    parts,
    usedLife,
    script: (seed) => finishingScript(side, seed),
  };
}

export const DEMO_DRIVES: DemoDrive[] = [
  roughing('top', { fatigue: 0.18, bearing: 0.42 }),
  roughing('bottom', { fatigue: 0.11, bearing: 0.33 }),
  finishing('top', { fatigue: 0.21, bearing: 0.55 }),
  finishing('bottom', { fatigue: 0.24, bearing: 0.71 }),
];

export function demoMill(seed = 1): SimulatedDrive[] {
  return DEMO_DRIVES.map(({ spec, script }) => new SimulatedDrive(spec, script(seed), seed));
}
