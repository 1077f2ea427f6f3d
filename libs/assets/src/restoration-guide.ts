import type { LimiterState } from '@torquetwin/contracts/limiter.js';
import type { Message } from '@torquetwin/contracts/message.js';
import type { RestorationGuide } from '@torquetwin/contracts/restoration.js';
import { english, listOf, msg } from '@torquetwin/messages/message.js';
import { SHEAR_TUBES, type Limiter, type ShearTube } from '@torquetwin/plant/parts/limiter.js';

/** Maker's figures. */
const TIGHTENING_NM: Record<ShearTube, number> = { 'L-28': 35, 'L-39': 35, 'L-63': 100 };

/** The maker's way of putting a released limiter back to work, with this unit's figures. */
export function restorationGuide(
  driveId: string,
  limiter: Limiter,
  state: LimiterState,
  shearTubesUsed: number,
): Omit<RestorationGuide, 'recordWarning' | 'codedRecordWarning'> {
  const { shearTube, setTorqueNm } = limiter;
  const pumpToMPa = state.pressureBand?.setMPa ?? null;
  const tighteningTorques = SHEAR_TUBES.map((tube) => ({ shearTube: tube, torqueNm: TIGHTENING_NM[tube] }));
  const tighteningTorqueNm = shearTube ? TIGHTENING_NM[shearTube] : null;
  const tubes = tighteningTorques.map((tube) => msg('guide.tube-torque', tube));
  const tightening = { tighteningTorqueNm, tighteningTorques: listOf('list.commas', tubes) };
  const source = msg('guide.source');
  return {
    driveId,
    release: state.openRelease,
    warnings: itemsOf(msg('guide.lock-out'), msg('guide.pressure'), msg('guide.cover')),
    checks: itemsOf(msg('guide.drive-clear'), msg('guide.reachable'), msg('guide.lug-tight')),
    steps: itemsOf(
      msg('guide.remove-tube'),
      msg('guide.fit-tube', { shearTube, ...tightening }),
      msg('guide.open-filler'),
      msg('guide.connect-pump'),
      msg('guide.pump', { pumpToMPa, setTorqueNm, ...tightening }),
      msg('guide.close-filler'),
    ),
    setTorqueNm,
    pumpToMPa,
    shearTube,
    tighteningTorqueNm,
    tighteningTorques,
    shearTubesUsed,
    releasesSinceOverhaul: state.releasesSinceOverhaul,
    source: english(source),
    codedSource: source,
  };
}

/** An item's id is the last part of its code. */
function itemsOf(...items: Message[]): RestorationGuide['steps'] {
  return items.map((item) => ({ id: item.code.replace('guide.', ''), text: english(item), codedText: item }));
}
