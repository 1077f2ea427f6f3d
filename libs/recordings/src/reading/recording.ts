import { InputError } from '@torquetwin/contracts/input-error.js';
import type { SignalName } from '@torquetwin/plant/signal-kinds.js';
import type { Reading } from '@torquetwin/samples/block.js';
import { peek } from './file-bytes.js';
import { HEAD_BYTES } from './file-head.js';
import type { Layout } from './layouts/table.js';
import type { RecordingOptions } from './options.js';
import { planReading } from './reading-plan.js';
import { openTexts, type RecordingText } from './recording-texts.js';
import { quote, Refusal } from './refusal.js';
import type { SkippedRows } from './skipped-rows.js';
import { TableReader } from './table-reader.js';
import { TimeZone } from './time-zone.js';

/** How a file was understood. */
export interface RecordingFacts {
  layout: Layout;
  encoding: string | null;
  sheet: string | null;
  columns: { signal: SignalName; column: string; unit: string | null }[];
  /** Null when the rows were counted at a rate. */
  timeColumn: string | null;
  /** False when the file tells only the time since its start, which then counts from 1970-01-01T00:00:00Z. */
  dated: boolean;
  /** The zone that its dates were taken to be in; null when none was needed. */
  zone: string | null;
  rows: number;
  skipped: SkippedRows[];
  notes: string[];
}

export interface Recording {
  /** Sample blocks and product labels in the order of their time, a few at a time. It can be read once, and closes the file. */
  readings(): AsyncGenerator<Reading[]>;
  /** The share that has been read; null for a pipe. */
  progress(): number | null;
  /** Rows and skipped rows are those so far. */
  facts(): RecordingFacts;
  close(): void;
}

/** Opens a recording and reads its header. Whatever is wrong with the file, now or later, is an `InputError`. */
export async function openRecording(path: string, options: RecordingOptions = {}): Promise<Recording> {
  const file = await openTexts(path, options).catch((error: unknown) => {
    throw withLocation(error, path, null);
  });
  const failures: Error[] = [];
  const readable: Recording[] = [];
  for (const text of file.texts) {
    await openTable(path, text, options, () => file.close()).then(
      (recording) => readable.push(recording),
      (error: unknown) => failures.push(withLocation(error, path, text.sheet)),
    );
  }
  if (readable.length === 1) return readable[0]!;
  file.close();
  if (readable.length > 1) {
    const sheets = readable.map((recording) => quote(recording.facts().sheet ?? '')).join(', ');
    throw withLocation(
      new Refusal(`Several sheets hold a recording: ${sheets}`, 'Choose one with --sheet'),
      path,
      null,
    );
  }
  const other = failures.find((error) => !(error instanceof InputError));
  throw other ?? new InputError(failures.map((error) => error.message).join('\n'));
}

async function openTable(
  path: string,
  text: RecordingText,
  options: RecordingOptions,
  close: () => void,
): Promise<Recording> {
  const zone = new TimeZone(options.zone);
  const { head, whole, chunks } = await peek(text.chunks, HEAD_BYTES);
  const plan = planReading(head, whole, options, zone);
  const reader = new TableReader(plan, head, options, zone);
  const torque = plan.columns[0]!;
  return {
    close,
    progress: () => text.progress(),
    async *readings() {
      try {
        let hasTorque = false;
        const seen = (blocks: Reading[]): Reading[] => {
          hasTorque ||= blocks.some(
            (one) =>
              one.type === 'samples' && one.block.signal === torque.signal && one.block.values.some(Number.isFinite),
          );
          return blocks;
        };
        for await (const chunk of chunks) {
          const blocks = reader.push(chunk);
          if (blocks.length > 0) yield seen(blocks);
        }
        const last = seen(reader.end());
        if (!(hasTorque as boolean)) throw noTorque(torque.column.title, reader.skipped.list());
        yield last;
      } catch (error) {
        throw withLocation(error, path, text.sheet);
      } finally {
        close();
      }
    },
    facts: () => ({
      layout: plan.table.layout,
      encoding: text.encoding,
      sheet: text.sheet,
      columns: plan.columns.map(({ signal, column: { title, cell }, unitSymbol }) => {
        return { signal, column: title || `column ${cell + 1}`, unit: unitSymbol };
      }),
      timeColumn: reader.timeTitle,
      dated: reader.dated,
      zone: zone.used ? zone.name : null,
      rows: reader.rows,
      skipped: reader.skipped.list(),
      notes: [...plan.notes],
    }),
  };
}

function noTorque(title: string, skipped: SkippedRows[]): Refusal {
  const example = skipped.find(({ reason }) => reason.includes('torque'))?.example;
  return new Refusal(
    `The torque column ${quote(title)} holds no number${example ? `, only text such as ${quote(example)}` : ''}`,
    'Choose another with --torque, or export the recording again',
  );
}

/** Puts the file, and the sheet and line where they are known, before a message about the input. */
function withLocation(error: unknown, path: string, sheet: string | null): Error {
  if (!(error instanceof InputError)) return error as Error;
  const line = error instanceof Refusal ? error.line : null;
  const place = [
    path,
    sheet !== null && `sheet ${quote(sheet)}`,
    line !== null && `${sheet === null ? 'line' : 'row'} ${line}`,
  ];
  return new InputError(`${place.filter((part) => part !== false).join(', ')}: ${error.message}`);
}
