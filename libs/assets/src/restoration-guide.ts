import type { LimiterState } from '@torquetwin/contracts/limiter.js';
import type { RestorationGuide } from '@torquetwin/contracts/restoration.js';
import { styles } from '@torquetwin/messages/en/styles.js';
import { SHEAR_TUBES, type Limiter, type ShearTube } from '@torquetwin/plant/parts/limiter.js';

/** Maker's figures. */
const TIGHTENING_NM: Record<ShearTube, number> = { 'L-28': 35, 'L-39': 35, 'L-63': 100 };

const SOURCE =
  "After NAJICO's SAFETY FIT catalogue, model-transcribed from a scan. The first step is illegible there, and the " +
  "figure for L-28 is read from a merged cell. The unit's own manual and the site's rules come first.";

const WARNINGS = {
  'lock-out': 'Stop the motor and lock it out before anyone goes near the limiter.',
  pressure: 'Never loosen a screw while the limiter is under pressure.',
  cover: "Put the protective cover back before the drive runs: a release throws oil and the tube's tip.",
};

const CHECKS = {
  'drive-clear': 'No foreign object is left in the drive.',
  reachable: 'The filler and the shear tube are turned to where they can be reached.',
  'lug-tight': 'The shear lug is tight.',
};

/** The maker's way of putting a released limiter back to work, with this unit's figures. */
export function restorationGuide(
  driveId: string,
  limiter: Limiter,
  state: LimiterState,
  shearTubesUsed: number,
): Omit<RestorationGuide, 'recordWarning'> {
  const { shearTube, setTorqueNm } = limiter;
  const pumpToMPa = state.pressureBand?.setMPa ?? null;
  const tighteningTorques = SHEAR_TUBES.map((tube) => ({ shearTube: tube, torqueNm: TIGHTENING_NM[tube] }));
  const tightening = shearTube
    ? `${TIGHTENING_NM[shearTube]} Nm`
    : `its torque (${tighteningTorques.map((each) => `${each.shearTube}: ${each.torqueNm} Nm`).join(', ')})`;
  const pressure =
    pumpToMPa === null
      ? `the pressure that the unit's chart gives for ${styles.torque(setTorqueNm)}`
      : `${styles.pressure(pumpToMPa)}, which gives ${styles.torque(setTorqueNm)}`;
  const steps = {
    'remove-tube': 'Take out the cut shear tube.',
    'fit-tube': `Screw in a new ${shearTube ? `${shearTube} ` : ''}shear tube and tighten it to ${tightening}.`,
    'open-filler': 'Pull the plug from the filler.',
    'connect-pump': 'Connect the pump to the filler, and open the shear tube by 1/8 of a turn.',
    pump: `Pump to ${pressure}. Then tighten the shear tube to ${tightening}.`,
    'close-filler': "Let the pump's pressure down, disconnect the pump and refit the plug.",
  };
  return {
    driveId,
    release: state.openRelease,
    warnings: itemsOf(WARNINGS),
    checks: itemsOf(CHECKS),
    steps: itemsOf(steps),
    setTorqueNm,
    pumpToMPa,
    shearTube,
    tighteningTorqueNm: shearTube ? TIGHTENING_NM[shearTube] : null,
    tighteningTorques,
    shearTubesUsed,
    releasesSinceOverhaul: state.releasesSinceOverhaul,
    source: SOURCE,
  };
}

function itemsOf(texts: Record<string, string>): RestorationGuide['steps'] {
  return Object.entries(texts).map(([id, text]) => ({ id, text }));
}
