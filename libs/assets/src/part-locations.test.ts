import type { MaintenanceRecord } from '@torquetwin/contracts/maintenance.js';
import { describe, expect, it } from 'vitest';
import { PartRegister } from './part-register.js';
import { findClash } from './part-locations.js';

/** Each line is `time drive serial`; a serial that starts with B is a set of bearings, and - is a joint without one. */
function parts(...lines: string[]) {
  const records = lines.map((line) => {
    const [atMs, driveId, serial] = line.split(' ') as [string, string, string];
    const type = serial.startsWith('B') ? 'bearing-replaced' : 'joint-replaced';
    return {
      at: new Date(Number(atMs)).toISOString(),
      driveId,
      type,
      serial: serial === '-' ? null : serial,
    } as MaintenanceRecord;
  });
  return new PartRegister([], records).parts;
}

describe('the locations of parts', () => {
  it.each([
    ['a part that is still fitted elsewhere', ['1 top J1', '2 bottom J1'], 'J1'],
    ['a part that left later', ['1 top J1', '2 bottom J1', '3 top J2'], 'J1'],
    ['bearings that are still fitted elsewhere', ['1 top B1', '2 bottom B1'], 'B1'],
    ['a spare', ['1 top J1', '2 top -', '3 bottom J1'], undefined],
    ['a part refitted on its own drive', ['1 top J1', '2 top J1'], undefined],
    ['a swap at one time', ['1 top J1', '1 bottom J2', '2 top J2', '2 bottom J1'], undefined],
    ['bearings taken from a spare', ['1 top J1', '2 top B1', '3 top J2', '4 top B1', '5 bottom J1'], undefined],
  ])('judge %s', (_, lines, clashing) => {
    expect(findClash(parts(...lines))?.part.serial).toBe(clashing);
  });
});
