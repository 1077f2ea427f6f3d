import { detectEncoding, toUtf8 } from './encoding.js';
import { gunzip, openBytes, peek, type Chunks, type FileBytes } from './file-bytes.js';
import { HEAD_BYTES } from './file-head.js';
import type { RecordingOptions } from './options.js';
import { quote, Refusal } from './refusal.js';

const AS_TEXT = 'Export the recording as text (CSV) or .xlsx';
/** Files that people will try, by their first bytes. */
const FOREIGN: readonly [start: RegExp, reason: string, cure: string][] = [
  [
    /^\xd0\xcf.\xe0/,
    'This is an old .xls workbook, or one with a password',
    'Save it as .xlsx or CSV, with no password',
  ],
  [/^TDSm/, 'This is a binary TDMS file', 'Export it as .lvm or CSV'],
  [/^PDA\d/, 'This is a binary iba file', 'Export it as text from ibaAnalyzer'],
  [/^%PDF/, 'This is a PDF document', AS_TEXT],
  [/^(BZh\d|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd)/, 'This archive is not gzip', 'Unpack it first'],
];

/** One table of a file, as UTF-8. */
export interface RecordingText {
  /** Null for a sheet of a workbook. */
  encoding: string | null;
  sheet: string | null;
  chunks: Chunks;
  /** The share that has been read; null for a pipe. */
  progress(): number | null;
}

export interface RecordingTexts {
  /** One for a text file; for a workbook, each sheet that the options allow. */
  texts: RecordingText[];
  close(): void;
}

/** Unpacks and decodes a file by what it holds, whatever its name ends in. */
export async function openTexts(path: string, options: RecordingOptions): Promise<RecordingTexts> {
  const file = await openBytes(path);
  try {
    let start = await peek(file.chunks, HEAD_BYTES);
    if (start.head.toString('hex', 0, 4) === '504b0304') {
      file.close();
      if (file.sizeBytes === null) throw new Refusal('A workbook cannot come through a pipe', 'Name its file');
      return await openSheets(path, options);
    }
    if (start.head.toString('hex', 0, 2) === '1f8b') start = await peek(gunzip(start.chunks), HEAD_BYTES);
    return { texts: [decode(file, start, options)], close: () => file.close() };
  } catch (error) {
    file.close();
    throw error;
  }
}

function decode(
  file: FileBytes,
  { head, chunks }: { head: Buffer; chunks: Chunks },
  options: RecordingOptions,
): RecordingText {
  const foreign = FOREIGN.find(([pattern]) => pattern.test(head.toString('latin1', 0, 8)));
  if (foreign) throw new Refusal(foreign[1], foreign[2]);
  const encoding = detectEncoding(head, options.encoding);
  const start = head.subarray(0, 1024);
  const controls = start.filter((byte) => byte < 0x09 || (byte > 0x0d && byte < 0x20)).length;
  if (!/^(utf-?(16|32)|ucs)/i.test(encoding) && controls > start.length / 25) {
    throw new Refusal('This is a binary file, not a table', AS_TEXT);
  }
  const progress = (): number | null => (file.sizeBytes ? file.readBytes() / file.sizeBytes : null);
  return { encoding, sheet: null, chunks: toUtf8(chunks, encoding), progress };
}

async function openSheets(path: string, { sheet: wanted }: RecordingOptions): Promise<RecordingTexts> {
  const { openWorkbook } = await import('./workbook.js');
  const workbook = await openWorkbook(path);
  const all = workbook.sheets;
  const named = all.find(({ name }) => name.toLowerCase() === wanted?.toLowerCase()) ?? all[Number(wanted) - 1];
  const sheets = wanted === undefined ? all : named ? [named] : [];
  if (sheets.length === 0) {
    workbook.close();
    const names = all.map(({ name }) => quote(name)).join(', ') || 'none';
    throw new Refusal(`There is no sheet ${quote(wanted ?? '')}; the workbook has ${names}`, 'Choose one with --sheet');
  }
  const texts = sheets.map((sheet) => ({
    encoding: null,
    sheet: sheet.name,
    chunks: sheet.chunks(),
    progress: () => sheet.readBytes() / sheet.sizeBytes,
  }));
  return { texts, close: () => workbook.close() };
}
