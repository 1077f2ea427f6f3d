import type { Priority } from '@torquetwin/contracts/alarm-kinds.js';
import type { DriveState } from '@torquetwin/contracts/drive.js';
import type { ReactNode } from 'react';
import { useFormat } from '../format/use-format.js';
import { RELEASE_BASES } from '../format/wording.js';
import { Reading } from './reading.js';
import { percentAlong, fullScaleNm, releaseThresholdNm } from './torque-scale.js';
import './torque-bar.css';

interface Props {
  drive: DriveState;
  tone: Priority | undefined;
}

/** The size of the torque and of its recent peak, against the limits. It is empty and hatched with no good signal. */
export function TorqueBar({ drive, tone }: Props): ReactNode {
  const scaleNm = fullScaleNm(drive);
  const { torque } = drive.signals;
  const good = torque?.quality === 'good';
  const marks = {
    fatigue: drive.joint.fatigueLimitNm,
    maximum: drive.joint.maxTorqueNm,
    release: releaseThresholdNm(drive),
  };
  return (
    <span className="torque-bar" data-priority={tone} data-good={good} aria-hidden>
      {good && (
        <span className="torque-bar-peak" style={{ width: percentAlong(Math.abs(torque.peak ?? 0), scaleNm) }} />
      )}
      {good && (
        <span className="torque-bar-now" style={{ width: percentAlong(Math.abs(torque.value ?? 0), scaleNm) }} />
      )}
      {Object.entries(marks).map(
        ([name, nm]) =>
          nm !== null && (
            <span key={name} className={`torque-bar-${name}`} style={{ left: percentAlong(nm, scaleNm) }} />
          ),
      )}
    </span>
  );
}

/** The bar with its marks named: the limiter's above it, the joint's below. Each label ends at its mark. */
export function LabelledTorqueBar({ drive, tone }: Props): ReactNode {
  const format = useFormat();
  const scaleNm = fullScaleNm(drive);
  const releaseNm = releaseThresholdNm(drive);
  const { limiter, joint } = drive;
  const ratings = [
    { name: 'Fatigue limit', fromNm: 0, nm: joint.fatigueLimitNm },
    { name: 'Maximum', fromNm: joint.fatigueLimitNm ?? 0, nm: joint.maxTorqueNm },
  ];
  return (
    <div className="torque-gauge">
      <div className="torque-gauge-above">
        {limiter && releaseNm !== null && (
          <span style={{ flexBasis: percentAlong(releaseNm, scaleNm) }}>
            Release <Reading of={format.torque(releaseNm, scaleNm)} />{' '}
            <span data-basis={limiter.releaseTorqueBasis}>{RELEASE_BASES[limiter.releaseTorqueBasis]}</span>
          </span>
        )}
        {limiter && releaseNm === null && (
          <span>
            No release torque now; set to <Reading of={format.torque(limiter.setTorqueNm, scaleNm)} />
          </span>
        )}
      </div>
      <TorqueBar drive={drive} tone={tone} />
      <div className="torque-gauge-below">
        {ratings.map(
          ({ name, fromNm, nm }) =>
            nm !== null && (
              <span key={name} style={{ flexBasis: percentAlong(nm - fromNm, scaleNm) }}>
                <span>{name}</span> <Reading of={format.torque(nm, scaleNm)} />
              </span>
            ),
        )}
      </div>
    </div>
  );
}
