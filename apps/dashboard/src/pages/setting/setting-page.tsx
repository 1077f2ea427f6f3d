import type { SettingAdvice } from '@torquetwin/contracts/setting-advice.js';
import type { ReactNode } from 'react';
import { drivePath, withParams } from '../../api/request.js';
import { useApi } from '../../api/use-api.js';
import { Callout, Remarks } from '../../components/callout.js';
import { Options } from '../../components/field.js';
import { Loaded } from '../../components/loaded.js';
import { MessagePanel } from '../../components/message-panel.js';
import { Figure, Figures, Panel } from '../../components/panel.js';
import { PeriodPicker } from '../../components/period-picker.js';
import { EstimatedTag } from '../../components/tags.js';
import { digitsOf, textOf, type Quantity } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDriveTorque } from '../../live/use-drive-torque.js';
import { useDriveSelector } from '../../live/use-plant.js';
import type { PageProps } from '../../navigation/route.js';
import { useChoice } from '../../navigation/use-choice.js';
import { usePeriod } from '../../navigation/use-period.js';
import { SettingTrial } from './setting-trial.js';
import './setting.css';

const ALLOWED_PER_THOUSAND = ['0', '0.1', '1', '5', '10'] as const;

const NO_BAND_TITLES = {
  'no-setting': 'No setting fits.',
  'too-little-history': 'Too little history.',
  'maximum-unknown': 'The maximum is missing.',
};

interface Props {
  driveId: string;
  advice: SettingAdvice;
}

function between(low: Quantity, high: Quantity): Quantity {
  return { digits: `${low.digits}–${high.digits}`, unit: high.unit };
}

function Advice({ driveId, advice }: Props): ReactNode {
  const format = useFormat();
  const { torque } = useDriveTorque(driveId);
  const { band, present, verdict, workingPeakNm } = advice;
  const message = format.message(advice);
  const at = (mpa: number | null): ReactNode => mpa !== null && `at ${textOf(format.pressure(mpa))}`;
  return (
    <Panel title="Advice" note={advice.basis.estimated > 0 && <EstimatedTag />}>
      {verdict === 'band' ? (
        <p className="verdict">{message}</p>
      ) : (
        <Callout title={NO_BAND_TITLES[verdict]} {...(verdict === 'no-setting' && { tone: 'medium' })}>
          {message}
        </Callout>
      )}
      <Figures>
        {band && (
          <>
            <Figure name="Recommended" value={torque(band.recommended.setTorqueNm)}>
              {at(band.recommended.pressureMPa)}
            </Figure>
            <Figure name="Band" value={between(torque(band.low.setTorqueNm), torque(band.high.setTorqueNm))}>
              {band.low.pressureMPa !== null &&
                `at ${textOf(between(format.pressure(band.low.pressureMPa), format.pressure(band.high.pressureMPa)))}`}
            </Figure>
          </>
        )}
        <Figure name="Present" value={torque(present.setTorqueNm)}>
          {at(present.pressureMPa)}
        </Figure>
        <Figure name="Working peak" value={torque(workingPeakNm)}>
          the highest that must pass
        </Figure>
      </Figures>
    </Panel>
  );
}

function Basis({ advice: { basis, caveats, codedCaveats } }: Pick<Props, 'advice'>): ReactNode {
  const format = useFormat();
  const days = new Set([basis.from, basis.to].flatMap((at) => (at === null ? [] : [format.date(at)])));
  return (
    <Panel title="What it rests on" note={[...days].join(' to ')}>
      <Remarks of={caveats.map((caveat, i) => format.coded(codedCaveats[i], caveat))} />
    </Panel>
  );
}

function allowanceText(perThousand: string): string {
  return perThousand === '0' ? 'None' : `1 in ${digitsOf(1000 / Number(perThousand))} passes`;
}

function Advisor({ driveId }: { driveId: string }): ReactNode {
  const { period, params } = usePeriod('all');
  const [allowed, setAllowed] = useChoice('allowedPerThousand', ALLOWED_PER_THOUSAND);
  const path = withParams(drivePath(driveId, '/setting-advice'), { ...params, allowedPerThousand: allowed });
  const resource = useApi<SettingAdvice>(path, { intervalMs: 60_000, keepPrevious: true });
  return (
    <>
      <div className="toolbar">
        <PeriodPicker period={period} presets={['7d', '30d', '1y', 'all']} />
        <span className="toolbar-gap" />
        <label className="toolbar">
          Releases to put up with
          <select value={allowed} onChange={(event) => setAllowed(event.target.value)}>
            <Options of={ALLOWED_PER_THOUSAND} label={allowanceText} />
          </select>
        </label>
      </div>
      <Loaded resource={resource}>
        {(advice) => (
          <div className="setting-layout">
            <Advice driveId={driveId} advice={advice} />
            {advice.basis.passes > 0 ? (
              <>
                <SettingTrial driveId={driveId} advice={advice} />
                <Basis advice={advice} />
              </>
            ) : (
              <div className="panel">
                <MessagePanel title="There are no passes in this period">
                  With passes, a slider here shows how many of them each setting would have released.
                </MessagePanel>
              </div>
            )}
          </div>
        )}
      </Loaded>
    </>
  );
}

export function SettingPage({ params }: PageProps): ReactNode {
  const driveId = params.id!;
  const rigid = useDriveSelector(driveId, ({ limiter }) => limiter?.rigid ?? null);
  if (rigid === false) return <Advisor key={driveId} driveId={driveId} />;
  return (
    <MessagePanel title={rigid ? 'A rigid coupling never releases' : 'This drive has no torque limiter'}>
      There is no setting to advise on.
    </MessagePanel>
  );
}
