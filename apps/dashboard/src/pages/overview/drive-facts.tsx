import type { Priority } from '@torquetwin/contracts/alarm-kinds.js';
import type { Alarm } from '@torquetwin/contracts/alarm.js';
import type { DriveState } from '@torquetwin/contracts/drive.js';
import type { Life } from '@torquetwin/contracts/life.js';
import type { LimiterState } from '@torquetwin/contracts/limiter.js';
import type { ReactNode } from 'react';
import { releasePath } from '../../api/request.js';
import { toneOf } from '../../components/alarm-tone.js';
import { PressureBand } from '../../components/pressure-band.js';
import { Reading } from '../../components/reading.js';
import { ShareBar } from '../../components/share-bar.js';
import { ProvisionalTag, QualityTag } from '../../components/tags.js';
import { filledDamageText, seenDamage } from '../../format/damage.js';
import { hoursLeft, textOf } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { capitalised, counted } from '../../format/wording.js';
import { Link } from '../../navigation/link.js';

export function Fact({ name, value, children }: { name: string; value: ReactNode; children?: ReactNode }): ReactNode {
  return (
    <div className="fact">
      <dt>{name}</dt>
      <dd className="fact-value">{value}</dd>
      {children && <dd className="fact-detail">{children}</dd>}
    </div>
  );
}

const STATE_CLASSES: Record<LimiterState['state'], string> = {
  engaged: 'state-word',
  released: 'tag tag-strong',
  depressurised: 'tag tag-strong',
  unknown: 'tag tag-doubt',
};

export function LimiterFact({
  drive: { id, limiter },
  children,
}: {
  drive: DriveState;
  children?: ReactNode;
}): ReactNode {
  if (!limiter) return <Fact name="Limiter" value={<span className="fact-absent">None</span>} />;
  return (
    <Fact name="Limiter" value={<span className={STATE_CLASSES[limiter.state]}>{capitalised(limiter.state)}</span>}>
      {children}
      <div>{[limiter.model, limiter.sharedBy && 'shared'].filter(Boolean).join(', ')}</div>
      {limiter.openRelease ? (
        <Link to={releasePath(id, limiter.openRelease.id)}>
          {limiter.openRelease.status === 'suspected' ? 'Release suspected' : 'See the release'}
        </Link>
      ) : (
        <div>{limiter.rigid ? 'Rigid clamp' : counted(limiter.releases, 'release')}</div>
      )}
    </Fact>
  );
}

export function PressureFact({ drive, tone }: { drive: DriveState; tone: Priority | undefined }): ReactNode {
  const format = useFormat();
  const { pressure } = drive.signals;
  const band = drive.limiter?.pressureBand;
  if (!pressure) return <Fact name="Oil pressure" value={<span className="fact-absent">No sensor</span>} />;
  return (
    <Fact name="Oil pressure" value={<Reading of={format.pressure(pressure.value)} quality={pressure.quality} />}>
      <QualityTag signal={pressure} />
      {band && pressure.quality === 'good' && (
        <>
          <PressureBand band={band} pressure={pressure} tone={tone} />
          {format.pressure(band.lowMPa).digits}–{textOf(format.pressure(band.highMPa))}
        </>
      )}
    </Fact>
  );
}

interface PartProps {
  name: string;
  part: Life['bearing'] & { earliestHours?: number | null };
  tone: Priority | undefined;
  inspectionRequired?: boolean;
}

function PartLife({ name, part, tone, inspectionRequired }: PartProps): ReactNode {
  const { damage, remainingHours, earliestHours = null, reason, provisionalReason } = part;
  const filled = filledDamageText(part);
  let value = <Reading of={hoursLeft(earliestHours ?? remainingHours)} />;
  if (remainingHours === null) value = <span className="fact-absent">No estimate</span>;
  if (inspectionRequired) value = <span className="tag tag-strong">Inspect joint</span>;
  return (
    <Fact name={name} value={value}>
      {remainingHours !== null && provisionalReason !== null && <ProvisionalTag reason={provisionalReason} />}
      {damage !== null && (
        <>
          <ShareBar share={part.filledDamage ?? damage} tone={tone} />
          <div>{textOf(seenDamage(part))} used</div>
          {filled !== null && <div>{filled}</div>}
        </>
      )}
      {earliestHours !== null && <div>typical {textOf(hoursLeft(remainingHours))}</div>}
      {remainingHours === null && reason !== null && (
        <div className="fact-reason" title={reason}>
          {reason}
        </div>
      )}
    </Fact>
  );
}

export function LifeFacts({ life, alarms }: { life: Life; alarms: Alarm[] }): ReactNode {
  return (
    <>
      <PartLife
        name="Fatigue, earliest"
        part={life.fatigue}
        tone={toneOf(alarms, 'fatigue')}
        inspectionRequired={life.inspectionRequired}
      />
      <PartLife name="Bearing life left" part={life.bearing} tone={toneOf(alarms, 'bearing')} />
    </>
  );
}
