import type { NewEvent } from '@torquetwin/contracts/event.js';
import type { MaintenanceRecord, MaintenanceType } from '@torquetwin/contracts/maintenance.js';

const TITLES: Record<MaintenanceType, string | null> = {
  note: null,
  greasing: 'Greased',
  'gauge-reading': 'Gauge read',
  restoration: 'Limiter restored',
  inspection: 'Joint inspected',
  'limiter-overhauled': 'Limiter overhauled',
  'joint-replaced': 'Joint replaced',
  'bearing-replaced': 'Bearings replaced',
};

/** The line of the history for a record. It stands at the time of the work. */
export function eventOfRecord(record: MaintenanceRecord): NewEvent {
  const { id, driveId, type, at, by, note, supersededBy, ...details } = record;
  const { supersedes, serial, pressureMPa, shearTube, downtimeSeconds } = details;
  const figures = [
    serial !== null && `fitted ${serial}`,
    pressureMPa !== null && `${pressureMPa} MPa`,
    shearTube !== null && `shear tube ${shearTube}`,
    downtimeSeconds !== null && `${(downtimeSeconds / 60).toFixed(1)} min after the release`,
  ].filter(Boolean);
  const title = TITLES[type];
  const message = [
    supersedes !== null && `Correction of record ${supersedes}.`,
    title !== null && `${title}${figures.length > 0 ? ': ' : ''}${figures.join(', ')}.`,
    note,
  ]
    .filter(Boolean)
    .join(' ');
  const data = { recordId: id, ...Object.fromEntries(Object.entries(details).filter(([, value]) => value !== null)) };
  return { atMs: Date.parse(at), driveId, type: 'maintenance', kind: type, by, message, data };
}
