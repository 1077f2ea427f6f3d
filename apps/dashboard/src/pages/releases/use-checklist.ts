import { useState } from 'react';
import { readStored, writeStored } from '../../state/browser-storage.js';

/** The ticked items of one restoration. They outlast a reload, and a sign-in that runs out halfway through the work. */
export function useChecklist(releaseId: string): [string[], (id: string, ticked: boolean) => void] {
  const key = `restoration.${releaseId}`;
  const [ticks, setTicks] = useState(() => readStored('sessionStorage', key)?.split(' ') ?? []);

  function tick(id: string, ticked: boolean): void {
    const next = [...ticks.filter((other) => other !== id), ...(ticked ? [id] : [])];
    setTicks(next);
    writeStored('sessionStorage', key, next.join(' '));
  }
  return [ticks, tick];
}
