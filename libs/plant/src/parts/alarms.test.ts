import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadPlant } from '@torquetwin/sources/plant-file.js';

function settings(line: string) {
  const folder = mkdtempSync(join(tmpdir(), 'torquetwin-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'plant.yaml');
  writeFileSync(file, `drives:\n  - id: f1\n    joint: { model: S450 }\n    alarms:\n      ${line}\n`);
  return loadPlant(file, { needsSignals: false }).plant.drives[0]!.alarms;
}

describe('the settings of an alarm', () => {
  it('hold only what the plant file gives', () => {
    expect(settings('torque-near-release: { threshold: 90 %, clearDelay: 10 s }')).toStrictEqual({
      'torque-near-release': { threshold: 0.9, clearDelayMs: 10_000 },
    });
  });

  it.each([
    ['signal-lost: { threshold: 2 }', 'has no line'],
    ['limiter-released: { delay: 5 s }', 'has no delay'],
    ['overspeed: { hoursLeft: 5 h }', 'Only fatigue-life-low'],
    ['storage-low: { enabled: false }', 'about the daemon'],
  ])('are refused where they would do nothing: %s', (line, cause) => {
    expect(() => settings(line)).toThrow(cause);
  });
});
