import { NO_FACTS, type MaintenanceRecord } from '@torquetwin/contracts/maintenance.js';
import { describe, expect, it } from 'vitest';
import { factsOf } from './drive-facts.js';

const record = (type: string, atMs: number, pressureMPa: number | null = null) =>
  ({ type, at: new Date(atMs).toISOString(), pressureMPa }) as MaintenanceRecord;

describe('the facts of a drive', () => {
  it('renew the bearings with a joint, but not the joint with bearings', () => {
    expect(factsOf([record('bearing-replaced', 1), record('joint-replaced', 2)]).bearingsFittedAtMs).toBe(2);
    expect(factsOf([record('joint-replaced', 1), record('bearing-replaced', 2)])).toEqual({
      ...NO_FACTS,
      jointFittedAtMs: 1,
      bearingsFittedAtMs: 2,
    });
  });

  it('hold no pressure from before the latest refill', () => {
    const reading = record('gauge-reading', 1, 60);
    expect(factsOf([reading, record('restoration', 2, 80)]).gaugeReading).toEqual({ atMs: 2, pressureMPa: 80 });
    expect(factsOf([reading, record('restoration', 2)]).gaugeReading).toBeNull();
  });
});
