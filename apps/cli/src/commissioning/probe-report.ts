import { parseUnit } from '@torquetwin/mechanics/units.js';
import type { Plant, Signal } from '@torquetwin/plant/plant.js';
import { isSignalName, SIGNAL_DIMENSIONS } from '@torquetwin/plant/signal-kinds.js';
import type { Alternative, ProbeResult } from '@torquetwin/sources/probe-result.js';

/** For a person: each value in the unit that the plant file gives it, which is what the PLC's own display shows. */
export function describeProbe(plant: Plant, results: ProbeResult[]): string {
  const good = results.filter(({ status }) => status === 'good').length;
  const paragraphs = results.map((result) => {
    const drive = plant.drives.find(({ id }) => id === result.driveId);
    return describeResult(result, isSignalName(result.signal) ? drive?.signals[result.signal] : undefined);
  });
  return [...paragraphs, `${good} of ${results.length} good.`].join('\n\n');
}

function describeResult(result: ProbeResult, signal: Signal | undefined): string {
  const { driveId, source, where, status, registers, format, raw, value, notes, alternatives } = result;
  const shown = value === null ? '' : `${showValue(value, signal)}  `;
  const read = [
    ...(registers.length > 0 ? [`registers ${registers.join(' ')}`] : []),
    ...(format === null ? [] : [`as ${format}`]),
    ...(raw === null ? [] : [`raw ${showValue(raw)}`]),
  ];
  const lines = [
    `${source}: ${where}`,
    ...(read.length > 0 ? [read.join(', ')] : []),
    ...notes,
    ...(alternatives.length > 0 ? ['In other byte orders, and at the addresses around it:'] : []),
    ...alternatives.map((alternative) => describeAlternative(alternative, signal)),
  ];
  const title = `${driveId ?? source} ${result.signal}: ${shown}${status === 'good' ? 'good' : status.toUpperCase()}`;
  // A device's text must not steer the terminal.
  return [title, ...lines.map((line) => `  ${line}`)].map((line) => line.replace(/\p{Cc}/gu, ' ')).join('\n');
}

function describeAlternative({ address, order, value, plausible }: Alternative, signal: Signal | undefined): string {
  const shown = value === null ? 'no value' : showValue(value, signal);
  return `  address ${String(address).padEnd(5)} ${order} ${shown.padStart(20)}${plausible ? '  plausible' : ''}`;
}

function showValue(value: number | string, signal?: Signal): string {
  if (typeof value === 'string') return JSON.stringify(value);
  const dimension = signal && SIGNAL_DIMENSIONS[signal.name];
  if (dimension === 'state') return value === 0 ? 'off' : 'on';
  if (!signal || !dimension || dimension === 'label') return showNumber(value);
  const { factor, offset, symbol } = parseUnit(signal.unit, dimension);
  return `${showNumber((value - offset) / factor)} ${symbol}`;
}

function showNumber(value: number): string {
  if (Number.isInteger(value) && Math.abs(value) <= 2 ** 32) return String(value);
  const size = Math.abs(value);
  return size >= 1e9 || size < 1e-4 ? value.toExponential(3) : String(Number(value.toPrecision(6)));
}
