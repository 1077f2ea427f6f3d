import { useMemo, type ReactNode } from 'react';
import { AlarmList } from '../../components/alarm-list.js';
import { ChoiceButtons } from '../../components/choice-buttons.js';
import { Panel } from '../../components/panel.js';
import { SensorFaultTable } from '../../components/sensor-fault-table.js';
import { isEstimated } from '../../components/torque-scale.js';
import { daemonNowMs } from '../../live/connection.js';
import { useAlarms, useDriveSelector } from '../../live/use-plant.js';
import { periodQuery, presetLabel, spanOf } from '../../navigation/period.js';
import type { PageProps } from '../../navigation/route.js';
import { useChoice } from '../../navigation/use-choice.js';
import { DriveLinePanel } from './drive-line-panel.js';
import { LivePanel } from './live-panel.js';
import { BitePanels, LoadSharePanel } from './pass-charts.js';
import { PassTable, ProductTable } from './pass-tables.js';
import { PressurePanel } from './pressure-panel.js';
import { TrendPanel } from './trend-panel.js';
import './drive-page.css';

const PASS_PERIODS = Object.fromEntries(
  ['24h', '7d', '30d', '1y', 'all'].map((preset) => [preset, presetLabel(preset)]),
);

function Passes({ id }: { id: string }): ReactNode {
  const [period, setPeriod] = useChoice('passes', ['30d', ...Object.keys(PASS_PERIODS)]);
  const from = useMemo(() => (period === 'all' ? null : periodQuery(spanOf(period, daemonNowMs())).from), [period]);
  return (
    <>
      <div className="toolbar pass-toolbar">
        <h2 className="toolbar-gap">Passes</h2>
        <ChoiceButtons label="Period of the passes" choices={PASS_PERIODS} value={period} onChoose={setPeriod} />
      </div>
      <div className="pass-charts">
        <BitePanels id={id} from={from} />
        <LoadSharePanel id={id} from={from} />
      </div>
      <div className="drive-row">
        <PassTable id={id} from={from} />
        <ProductTable id={id} from={from} />
      </div>
    </>
  );
}

function DriveAlarms({ id }: { id: string }): ReactNode {
  const alarms = useAlarms().filter(({ driveId }) => driveId === id);
  if (alarms.length === 0) return null;
  return (
    <Panel title="Open alarms" className="alarm-panel live-values" flush>
      <AlarmList alarms={alarms} />
    </Panel>
  );
}

export function DrivePage({ params }: PageProps): ReactNode {
  const id = params.id!;
  const signals = useDriveSelector(id, (drive) => Object.keys(drive.signals)) ?? [];
  const hasTorque = useDriveSelector(id, isEstimated) === true || signals.includes('torque');
  return (
    <>
      <div className="drive-row">
        {hasTorque && <LivePanel id={id} />}
        <DriveLinePanel id={id} />
      </div>
      <div className="drive-row">
        <TrendPanel id={id} />
        {signals.includes('pressure') && <PressurePanel id={id} />}
      </div>
      <DriveAlarms id={id} />
      <SensorFaultTable id={id} />
      {hasTorque && <Passes id={id} />}
    </>
  );
}
