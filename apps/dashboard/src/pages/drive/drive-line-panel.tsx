import type { DriveState } from '@torquetwin/contracts/drive.js';
import type { ReactNode } from 'react';
import { drivePath } from '../../api/request.js';
import { toneOf } from '../../components/alarm-tone.js';
import { Panel } from '../../components/panel.js';
import { Reading } from '../../components/reading.js';
import { LabelledTorqueBar } from '../../components/torque-bar.js';
import { fullScaleNm } from '../../components/torque-scale.js';
import { hoursLeft, quantity } from '../../format/quantity.js';
import { useFormat } from '../../format/use-format.js';
import { useDrive, useDriveAlarms } from '../../live/use-plant.js';
import { Link } from '../../navigation/link.js';
import { Fact, LimiterFact } from '../overview/drive-facts.js';
import { DriveNotices } from '../overview/drive-notices.js';
import { Schematic } from './schematic.js';

function Row({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    <div className="part-row">
      {name} {children}
    </div>
  );
}

/** Nothing for a signal that the drive does not have. */
function SignalRow({ drive, signal, name }: { drive: DriveState; signal: string; name: string }): ReactNode {
  const format = useFormat();
  const state = drive.signals[signal];
  if (!state) return null;
  const { value, unit, quality } = state;
  let shown = quantity(value, unit, Math.abs(state.peak ?? 0) < 100 ? 1 : 0);
  if (unit === 'Nm') shown = format.torque(value, fullScaleNm(drive));
  if (unit === 'MPa') shown = format.pressure(value);
  return (
    <Row name={name}>
      <Reading of={shown} quality={quality} />
    </Row>
  );
}

function StateWord({ children }: { children: string | null }): ReactNode {
  if (children === null) return <span className="tag tag-doubt">Unknown</span>;
  return <span className="state-word">{children}</span>;
}

function Motor({ drive }: { drive: DriveState }): ReactNode {
  const { motorSpeed, inputSpeed, speed } = drive.signals;
  // Behind a limiter with no grip, the spindle's speed says nothing of the motor.
  const speedSignal =
    motorSpeed ?? inputSpeed ?? (drive.limiter === null || drive.limiter.state === 'engaged' ? speed : undefined);
  let value = <span className="fact-absent">Not measured</span>;
  if (speedSignal)
    value = (
      <StateWord>
        {speedSignal.quality !== 'good' ? null : Math.abs(speedSignal.value ?? 0) >= 1 ? 'Turning' : 'Standing'}
      </StateWord>
    );
  return (
    <Fact name="Motor" value={value}>
      <SignalRow drive={drive} signal="motorSpeed" name="Speed" />
      <SignalRow drive={drive} signal="motorTorque" name="Torque" />
      <SignalRow drive={drive} signal="motorCurrent" name="Current" />
      <SignalRow drive={drive} signal="motorPower" name="Power" />
      <SignalRow drive={drive} signal="inputSpeed" name="At limiter" />
    </Fact>
  );
}

export function DriveLinePanel({ id }: { id: string }): ReactNode {
  const drive = useDrive(id);
  const alarms = useDriveAlarms(id);
  const format = useFormat();
  if (!drive) return null;
  const { joint, life, driveLine } = drive;
  const { rolling, product, lastPass } = driveLine;
  return (
    <Panel title="Drive line">
      <div className="drive-line live-values">
        <Schematic drive={drive} alarms={alarms} />
        <dl className="drive-line-parts">
          <Motor drive={drive} />
          <LimiterFact drive={drive}>
            <SignalRow drive={drive} signal="pressure" name="Pressure" />
            <SignalRow drive={drive} signal="oilTemperature" name="Oil" />
          </LimiterFact>
          <Fact name="Spindle" value={<strong className="part-model">{joint.model ?? 'Own ratings'}</strong>}>
            <SignalRow drive={drive} signal="speed" name="Speed" />
            {joint.angleSource !== null && (
              <Row name={joint.angleSource === 'constant' ? 'Angle, as set' : 'Angle'}>
                <Reading of={quantity(joint.angleDeg, 'deg', 1)} />
              </Row>
            )}
            <Row name="Earliest life">
              <Link className="quiet-link" to={drivePath(id, '/life')}>
                <Reading of={hoursLeft(life.fatigue.earliestHours)} />
              </Link>
            </Row>
          </Fact>
          <Fact name="Rolls" value={<StateWord>{rolling === null ? null : rolling ? 'Rolling' : 'Empty'}</StateWord>}>
            {product !== null && (
              <Row name="Product">
                <strong className="part-model" title={product}>
                  {product}
                </strong>
              </Row>
            )}
            {lastPass && (
              <Row name="Last peak">
                <Reading of={format.torque(lastPass.peakNm, fullScaleNm(drive))} />
              </Row>
            )}
            <SignalRow drive={drive} signal="rollGap" name="Gap" />
          </Fact>
        </dl>
        <LabelledTorqueBar drive={drive} tone={toneOf(alarms, 'torque')} />
        <DriveNotices drive={drive} />
      </div>
    </Panel>
  );
}
