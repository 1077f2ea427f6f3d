import type { Priority } from '@torquetwin/contracts/alarm-kinds.js';
import type { LimiterState } from '@torquetwin/contracts/limiter.js';
import type { SignalState } from '@torquetwin/contracts/signal.js';
import type { ReactNode } from 'react';
import { percentAlong } from './torque-scale.js';
import './pressure-band.css';

interface Props {
  band: NonNullable<LimiterState['pressureBand']>;
  pressure: SignalState;
  tone: Priority | undefined;
}

/** A pointer over the normal band, which fills the middle half: a healthy limiter points at the centre. */
export function PressureBand({ band, pressure, tone }: Props): ReactNode {
  const widthMPa = band.highMPa - band.lowMPa;
  const place = (mpa: number): string => percentAlong(mpa - band.lowMPa + widthMPa / 2, 2 * widthMPa);
  const good = pressure.quality === 'good';
  return (
    <div className="pressure-band" data-priority={tone} data-good={good} aria-hidden>
      <span className="pressure-band-normal" />
      {good && pressure.value !== null && (
        <span className="pressure-band-pointer" style={{ left: place(pressure.value) }} />
      )}
    </div>
  );
}
