import type { DriveState } from '@torquetwin/contracts/drive.js';
import { useEffect, useRef } from 'react';
import { useDriveSelector } from './use-plant.js';

/** For what is costly to load, and so is seldom renewed: loads it at once when something in the drive's state changes. */
export function useReloadOnChange(
  { reload }: { reload: () => void },
  id: string,
  pick: (drive: DriveState) => unknown,
): void {
  const facts = useDriveSelector(id, pick);
  const seen = useRef(facts);
  useEffect(() => {
    if (seen.current !== facts) reload();
    seen.current = facts;
  }, [facts, reload]);
}
