import type { DriveState } from '@torquetwin/contracts/drive.js';
import { memo, type ReactNode } from 'react';
import { toneOf } from '../../components/alarm-tone.js';
import { PriorityMark } from '../../components/priority-mark.js';
import { Reading } from '../../components/reading.js';
import { TorqueBar } from '../../components/torque-bar.js';
import { fullScaleNm, isEstimated } from '../../components/torque-scale.js';
import { useFormat } from '../../format/use-format.js';
import { capitalised, signalTitle } from '../../format/wording.js';
import { useDrive, useDriveAlarms } from '../../live/use-plant.js';
import { setSearchParams } from '../../navigation/address.js';
import './drive-tile.css';

/** The one thing that a tile has room to say in the place of its bar. */
function problemOf({ limiter, signals, life }: DriveState): { text: string; doubt: boolean } | null {
  if (limiter?.state === 'released' || limiter?.state === 'depressurised') {
    return { text: capitalised(limiter.state), doubt: false };
  }
  const [name, signal] = [['torque', signals.torque] as const, ...Object.entries(signals)].find(
    ([, state]) => state && state.quality !== 'good',
  ) ?? [''];
  if (signal) return { text: `${signalTitle(name)} ${signal.quality}`, doubt: true };
  if (limiter?.state === 'unknown') return { text: 'Limiter unknown', doubt: true };
  return life.inspectionRequired ? { text: 'Inspect joint', doubt: false } : null;
}

export const DriveTile = memo(function DriveTile({ id }: { id: string }): ReactNode {
  const drive = useDrive(id);
  const alarms = useDriveAlarms(id);
  const format = useFormat();
  if (!drive) return null;

  const { torque } = drive.signals;
  const [worst] = alarms;
  const problem = problemOf(drive);
  return (
    <button
      className="drive-tile"
      data-priority={worst?.active ? worst.priority : undefined}
      title={drive.name}
      onClick={() => setSearchParams({ drive: id })}
    >
      <span className="drive-tile-head">
        {worst && <PriorityMark priority={worst.priority} active={worst.active} acknowledged={worst.acknowledged} />}
        <span className="drive-tile-name">{drive.name}</span>
        {isEstimated(drive) && (
          <abbr className="soft" title="Estimated from the motor’s signals">
            est.
          </abbr>
        )}
      </span>
      {problem ? (
        <span className={problem.doubt ? 'tag tag-doubt' : 'tag tag-strong'}>{problem.text}</span>
      ) : (
        <TorqueBar drive={drive} tone={toneOf(alarms, 'torque')} />
      )}
      <Reading of={format.torque(torque?.value ?? null, fullScaleNm(drive))} quality={torque?.quality} />
    </button>
  );
});
