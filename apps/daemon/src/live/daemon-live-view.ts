import { Engine } from '@torquetwin/engine/engine.js';
import type { Fact } from '@torquetwin/engine/steps.js';
import { NEVER, Observable } from 'rxjs';
import type { LiveViewMembers } from './live-view.js';

export function daemonLiveView({
  twins,
  alarms,
  steps$,
  reloaded$,
}: Pick<Engine, 'twins' | 'alarms' | 'steps$' | 'reloaded$'>): LiveViewMembers {
  // A plain loop, since every block of every drive passes here.
  const picked = <Value>(pick: (fact: Fact, driveId: string) => Value | false): Observable<Value> =>
    new Observable((subscriber) =>
      steps$.subscribe(({ driveId, facts }) => {
        for (const fact of facts) {
          const value = pick(fact, driveId!);
          if (value) subscriber.next(value);
        }
      }),
    );
  return {
    alarmChanges$: picked((fact) => fact.type === 'alarm' && fact.change.listed && fact.change.alarm),
    samples$: picked((fact, driveId) => fact.type === 'stretch' && { driveId, stretch: fact.stretch }),
    snapshotDue$: reloaded$,
    fleetChanges$: NEVER,
    snapshot: () => ({ drives: twins.states(), alarms: alarms.open() }),
    driveIds: () => [...twins.watched.keys()],
    state: (driveId) => (twins.findDrive(driveId) ? twins.state(driveId) : null),
  };
}
