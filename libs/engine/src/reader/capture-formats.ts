import type { Capture } from '@torquetwin/contracts/capture.js';
import { toInstant } from '@torquetwin/contracts/time.js';
import { isSignalName, SIGNAL_UNITS } from '@torquetwin/plant/signal-kinds.js';
import type { StoredCapture } from '@torquetwin/storage/capture-table.js';
import { csvHeader, csvRows } from './csv.js';

/** Blocks are stored in single precision, so more digits would be noise. */
const DIGITS = 7;

export function captureJson({ signals, ...summary }: StoredCapture): Capture {
  const atMs = Date.parse(summary.at);
  return {
    ...summary,
    signals: withWholeRawTorque(
      [...signals].map(([signal, waveforms]) => ({
        signal,
        unit: isSignalName(signal) ? SIGNAL_UNITS[signal] : '',
        offsetsSeconds: waveforms.flatMap(({ t0Ms, periodMs, values }) =>
          Array.from(values, (_, i) => Math.round((t0Ms - atMs + i * periodMs) * 1000) / 1e6),
        ),
        values: waveforms.flatMap(({ values }) =>
          Array.from(values, (value) => (Number.isNaN(value) ? null : Number(value.toPrecision(DIGITS)))),
        ),
      })),
    ),
  };
}

/** Only the readings that were set aside are stored as `rawTorque`. The others are those of `torque`. */
function withWholeRawTorque(signals: Capture['signals']): Capture['signals'] {
  const [torque, raw] = ['torque', 'rawTorque'].map((name) => signals.find(({ signal }) => signal === name));
  if (!torque || !raw) return signals;
  const byOffset = new Map(torque.offsetsSeconds.map((offset, i) => [offset, torque.values[i] ?? null]));
  raw.offsetsSeconds.forEach((offset, i) => byOffset.set(offset, raw.values[i] ?? null));
  const offsetsSeconds = [...byOffset.keys()].sort((a, b) => a - b);
  const whole = { ...raw, offsetsSeconds, values: offsetsSeconds.map((offset) => byOffset.get(offset) ?? null) };
  return signals.map((each) => (each === raw ? whole : each));
}

/** A row for each instant at which any signal has a sample. The others' cells are empty: nothing is filled in. */
export function captureCsv({ at, signals }: Capture): string {
  const names = signals.map(({ signal, unit }) => (unit ? `${signal} [${unit}]` : signal));
  const rows = new Map<number, Record<string, unknown>>();
  signals.forEach(({ offsetsSeconds, values }, column) => {
    offsetsSeconds.forEach((offset, i) => {
      const row = rows.get(offset) ?? { 'time [s]': offset, at: toInstant(Math.round(Date.parse(at) + offset * 1000)) };
      rows.set(offset, Object.assign(row, { [names[column]!]: values[i] }));
    });
  });
  const columns = ['time [s]', 'at', ...names].map((name) => [name]);
  const ordered = [...rows].sort(([a], [b]) => a - b).map(([, row]) => row);
  return csvHeader(columns) + csvRows(columns, ordered);
}
