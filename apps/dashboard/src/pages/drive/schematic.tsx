import type { AlarmKind } from '@torquetwin/contracts/alarm-kinds.js';
import type { Alarm } from '@torquetwin/contracts/alarm.js';
import type { DriveState } from '@torquetwin/contracts/drive.js';
import type { LimiterState } from '@torquetwin/contracts/limiter.js';
import type { ReactNode } from 'react';
import { PriorityMark } from '../../components/priority-mark.js';
import { alarmTitle } from '../../format/wording.js';
import './schematic.css';

/** The part at which each kind of alarm is shown. Those about signals and service belong to no one part. */
const ALARMS_AT = {
  limiter: [
    'limiter-released',
    'limiter-failed-to-release',
    'joint-unprotected',
    'torque-near-release',
    'pressure-low',
    'pressure-high',
    'pressure-leak',
  ],
  spindle: [
    'torque-above-maximum',
    'torque-above-fatigue-limit',
    'overspeed',
    'angle-high',
    'duty-exceeded',
    'fatigue-life-low',
    'bearing-life-low',
    'ring-frequency-shift',
  ],
  rolls: ['taf-high'],
} satisfies Record<string, AlarmKind[]>;

const MOTOR = (
  <>
    <path className="body" d="M30 108h76l6 12H24zM126 112h60v8h-60z" />
    <rect className="body" x="8" y="50" width="14" height="44" rx="4" />
    <rect className="body" x="52" y="26" width="30" height="12" rx="2" />
    <rect className="body" x="20" y="36" width="96" height="72" rx="8" />
    <path className="detail" d="M34 48h68M34 60h68M34 72h68M34 84h68M34 96h68" />
    <rect className="body" x="130" y="30" width="52" height="82" rx="5" />
    <path className="detail" d="M146 40h20v20h-20zM146 60h20v42h-20zM146 47l20 6M146 68l20 6M146 78l20 6M146 88l20 6" />
  </>
);

/** In section: the sleeve, its oil chambers, and the shear tube on top. */
function Limiter({ limiter: { state, rigid } }: { limiter: LimiterState }): ReactNode {
  return (
    <g data-state={state}>
      <rect className="body" x="246" y="42" width="96" height="60" rx="4" />
      <rect className="body" x="342" y="34" width="12" height="76" rx="2" />
      <path className="oil" d="M256 50h76v7h-76zM256 87h76v7h-76z" />
      <path className="shaft" d="M240 64h94v16h-94z" />
      {!rigid && (
        <path
          className="body"
          d={state === 'released' ? 'M266 42v-5l3 2 3-3 4 2v4zM282 27l7-10 7 5-6 10-3-3z' : 'M266 42V26h10v16z'}
        />
      )}
    </g>
  );
}

function Cross({ x }: { x: number }): ReactNode {
  return (
    <g transform={`translate(${x} 72)`}>
      <path className="body" d="M-28-13l14-12H2v50h-16l-14-12z" />
      <path className="body" d="M28-13H0a13 13 0 0 0 0 26h28z" />
      <circle className="shaft" r="6" />
    </g>
  );
}

const SPINDLE = (
  <>
    <rect className="body" x="440" y="62" width="120" height="20" />
    <rect className="body" x="470" y="58" width="44" height="28" rx="2" />
    <Cross x={420} />
    <g transform="translate(1000) scale(-1 1)">
      <Cross x={420} />
    </g>
  </>
);

function Rolls({ rolling }: { rolling: boolean | null }): ReactNode {
  return (
    <>
      <path className="shaft" d="M636 25h146v12H636z" />
      <path className="body" d="M644 8h16v112h-16zM760 8h16v112h-16z" />
      <rect className="body" x="664" y="14" width="92" height="34" rx="3" />
      <rect className="body" x="664" y="55" width="92" height="34" rx="3" />
      <path className="detail" d="M672 22h76M672 63h76" />
      {rolling && <rect className="oil" x="676" y="48" width="68" height="7" />}
    </>
  );
}

/** The drive line from motor to rolls, not to scale. A part with an active alarm is outlined and carries its mark. */
export function Schematic({ drive, alarms }: { drive: DriveState; alarms: Alarm[] }): ReactNode {
  const [limiter, spindle, rolls] = Object.values<AlarmKind[]>(ALARMS_AT).map((kinds) =>
    alarms.find(({ active, kind }) => active && kinds.includes(kind)),
  );
  const ariaLabel = `Motor, ${drive.limiter ? `limiter ${drive.limiter.state}` : 'no limiter'}, spindle and rolls`;
  return (
    <div className="schematic">
      <svg viewBox="0 0 800 124" role="img" aria-label={ariaLabel}>
        <path className="shaft" d="M110 65h286v14H110zM604 65h178v14H604z" />
        <path className="detail" d="M0 120.500h800" />
        {MOTOR}
        <g data-priority={limiter?.priority}>{drive.limiter && <Limiter limiter={drive.limiter} />}</g>
        <g data-priority={spindle?.priority}>{SPINDLE}</g>
        <g data-priority={rolls?.priority}>
          <Rolls rolling={drive.driveLine.rolling} />
        </g>
      </svg>
      {[limiter, spindle, rolls].map(
        (alarm, part) =>
          alarm && (
            <span
              key={part}
              className="schematic-mark"
              style={{ left: ['40%', '62%', '77%'][part] }}
              title={alarmTitle(alarm.kind)}
            >
              <PriorityMark priority={alarm.priority} acknowledged={alarm.acknowledged} />
            </span>
          ),
      )}
    </div>
  );
}
