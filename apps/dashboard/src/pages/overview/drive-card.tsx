import type { DriveState } from '@torquetwin/contracts/drive.js';
import { memo, type ReactNode } from 'react';
import { drivePath } from '../../api/request.js';
import { toneOf } from '../../components/alarm-tone.js';
import { Reading } from '../../components/reading.js';
import { Sparkline } from '../../components/sparkline.js';
import { EstimatedTag, QualityTag } from '../../components/tags.js';
import { LabelledTorqueBar } from '../../components/torque-bar.js';
import { fullScaleNm, isEstimated } from '../../components/torque-scale.js';
import { WorstAlarm } from '../../components/worst-alarm.js';
import { percent } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDrive, useDriveAlarms } from '../../live/use-plant.js';
import { Link } from '../../navigation/link.js';
import { LifeFacts, LimiterFact, PressureFact } from './drive-facts.js';
import { DriveNotices } from './drive-notices.js';
import './drive-card.css';

function TorqueNow({ drive }: { drive: DriveState }): ReactNode {
  const format = useFormat();
  const scaleNm = fullScaleNm(drive);
  const { torque } = drive.signals;
  const utilisation = drive.limiter?.utilisation ?? null;
  return (
    <div className="torque-now">
      <div className="torque-now-value" role="group" aria-label="Torque">
        <Reading of={format.torque(torque?.value ?? null, scaleNm)} quality={torque?.quality} />
      </div>
      {torque?.quality === 'good' ? (
        <>
          <div>
            Peak in 10 s <Reading of={format.torque(torque.peak, scaleNm)} />
          </div>
          <div>
            {utilisation !== null && (
              <>
                Of release <Reading of={percent(utilisation)} />
              </>
            )}
          </div>
        </>
      ) : (
        <p>{torque ? <QualityTag signal={torque} /> : <span className="tag tag-doubt">No torque signal</span>}</p>
      )}
    </div>
  );
}

export const DriveCard = memo(function DriveCard({ id }: { id: string }): ReactNode {
  const drive = useDrive(id);
  const alarms = useDriveAlarms(id);
  if (!drive) return null;

  const [worst] = alarms;
  return (
    <article className="drive-card" aria-label={drive.name} data-alarm={worst?.active ? worst.priority : undefined}>
      <header>
        <h3 title={drive.name}>
          <Link to={drivePath(id)}>{drive.name}</Link>
        </h3>
        {isEstimated(drive) && <EstimatedTag />}
        <WorstAlarm alarms={alarms} />
      </header>
      <div className="drive-card-torque">
        <TorqueNow drive={drive} />
        <Sparkline driveId={id} fullScaleNm={fullScaleNm(drive)} fatigueLimitNm={drive.joint.fatigueLimitNm} />
      </div>
      <LabelledTorqueBar drive={drive} tone={toneOf(alarms, 'torque')} />
      <dl className="drive-facts">
        <LimiterFact drive={drive} />
        <PressureFact drive={drive} tone={toneOf(alarms, 'pressure')} />
        <LifeFacts life={drive.life} alarms={alarms} />
      </dl>
      <DriveNotices drive={drive} />
    </article>
  );
});
