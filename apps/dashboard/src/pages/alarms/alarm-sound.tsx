import { PRIORITIES } from '@torquetwin/contracts/alarm-kinds.js';
import { isAnnunciated, type Alarm } from '@torquetwin/contracts/alarm.js';
import { useEffect, useState, type ReactNode } from 'react';
import { connection } from '../../live/connection.js';
import { useAlarms } from '../../live/use-plant.js';
import { useStore } from '../../state/store.js';
import { armHorn, horn, soundRepeatedly, soundOnce, switchHorn } from './horn.js';

const OUTAGE = 'outage';

/** A silenced alarm that comes again is news. */
function occurrenceOf({ id, count }: Alarm): string {
  return `${id} ${count}`;
}

/**
 * Sounds on every page while an alarm calls for attention. It also sounds for a lost connection, since quiet would
 * pass for a healthy plant. In the top bar it offers to silence what is sounding, which acknowledges nothing.
 */
export function AlarmSound(): ReactNode {
  const state = useStore(horn);
  const lost = useStore(connection) === 'lost';
  const annunciated = useAlarms().filter(isAnnunciated);
  const [silenced, setSilenced] = useState<string[]>([]);

  const causes = [...annunciated.map(occurrenceOf), ...(lost ? [OUTAGE] : [])];
  if (silenced.some((cause) => !causes.includes(cause))) setSilenced(silenced.filter((each) => causes.includes(each)));
  const loud = annunciated.filter((alarm) => !silenced.includes(occurrenceOf(alarm)));
  const worst = PRIORITIES.find((priority) => loud.some((alarm) => alarm.priority === priority));
  const outage = silenced.includes(OUTAGE) ? undefined : 'no-connection';
  const call = state !== 'on' ? undefined : lost ? outage : worst;

  useEffect(() => armHorn(), []);
  useEffect(() => call && soundRepeatedly(call), [call]);

  if (state === 'blocked') {
    return (
      <button className="top-bar-button">
        <span className="tag tag-doubt">Tap to allow sound</span>
      </button>
    );
  }
  if (call === undefined) return null;
  return (
    <button className="top-bar-button" onClick={() => setSilenced(causes)}>
      <span className="tag tag-strong">Silence</span>
    </button>
  );
}

export function SoundSwitch(): ReactNode {
  const on = useStore(horn) !== 'off';
  function flip(): void {
    switchHorn(!on);
    if (!on) soundOnce('low');
  }
  return (
    <button className="button" aria-pressed={on} title="Sounds on every page, in this browser" onClick={flip}>
      Sound {on ? 'on' : 'off'}
    </button>
  );
}
