import { promisify } from 'node:util';
import { SaxesParser } from 'saxes';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import type { Chunks } from './file-bytes.js';
import { Refusal } from './refusal.js';
import { SheetText, type CellTables, type NumberStyle } from './sheet-text.js';

/** Built-in number formats that show a date (Japanese ones too), and those that show a time alone. */
const DATE_FORMATS = new Set([14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 34, 35, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58]);
const TIME_FORMATS = new Set([18, 19, 20, 21, 32, 33, 45, 46, 47]);
/** These parts are held in memory. */
const MAX_TABLE_BYTES = 256 * 2 ** 20;

export interface Sheet {
  name: string;
  sizeBytes: number;
  readBytes(): number;
  /** The sheet as tab-separated UTF-8, each row on the line of its number. */
  chunks(): Chunks;
}

export interface Workbook {
  sheets: Sheet[];
  close(): void;
}

interface XmlVisitor {
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** Opens an .xlsx file. Its sheets are streamed, never held. */
export async function openWorkbook(path: string): Promise<Workbook> {
  const open = promisify<string, yauzl.Options, ZipFile>(yauzl.open);
  const zip = await open(path, { autoClose: false }).catch(damaged);
  try {
    const parts = new Map<string, Entry>();
    await new Promise((resolve, reject) => {
      zip.on('entry', (entry: Entry) => parts.set(entry.fileName, entry));
      zip.once('end', resolve).once('error', reject);
    }).catch(damaged);
    if (!parts.has('xl/workbook.xml')) {
      throw new Refusal('This is a zip archive, but no .xlsx workbook', 'Unpack it, or save the table as .xlsx or CSV');
    }
    return { sheets: await readSheets(zip, parts), close: () => zip.close() };
  } catch (error) {
    zip.close();
    throw error;
  }
}

function damaged(error: unknown): never {
  if (error instanceof Refusal) throw error;
  throw new Refusal(`The workbook is damaged or cut short (${(error as Error).message})`, 'Copy or save it again');
}

/** Yields the size of each piece of a part once the visitor has seen it. */
async function* visit(zip: ZipFile, entry: Entry, visitor: XmlVisitor): AsyncGenerator<number> {
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => visitor.open?.(local(name), attributes));
  parser.on('text', (text) => visitor.text?.(text));
  parser.on('closetag', ({ name }) => visitor.close?.(local(name)));
  try {
    const stream = await promisify<Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip))(entry);
    const decoder = new TextDecoder();
    for await (const piece of stream as AsyncIterable<Buffer>) {
      parser.write(decoder.decode(piece, { stream: true }));
      yield piece.length;
    }
    parser.close();
  } catch (error) {
    damaged(error);
  }
}

async function readSheets(zip: ZipFile, parts: Map<string, Entry>): Promise<Sheet[]> {
  const read = async (part: string, visitor: XmlVisitor): Promise<void> => {
    const entry = parts.get(part);
    if (!entry) return;
    if (entry.uncompressedSize > MAX_TABLE_BYTES) {
      throw new Refusal('The workbook holds too much text', 'Save the sheet as CSV');
    }
    const pieces = visit(zip, entry, visitor);
    while (!(await pieces.next()).done);
  };
  const tables: CellTables = { strings: [], styles: [], from1904: false };
  await read('xl/sharedStrings.xml', stringsInto(tables.strings));
  await read('xl/styles.xml', stylesInto(tables.styles));

  const targets = new Map<string | undefined, string>();
  await read('xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Target = '' }) => targets.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`),
  });
  const sheets: Sheet[] = [];
  await read('xl/workbook.xml', {
    open: (name, attributes) => {
      if (name === 'workbookPr') tables.from1904 = ['1', 'true'].includes(attributes.date1904 ?? '');
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const entry = name === 'sheet' ? parts.get(targets.get(id) ?? '') : undefined;
      if (entry) sheets.push(sheetOf(zip, entry, attributes.name ?? '', tables));
    },
  });
  return sheets;
}

function sheetOf(zip: ZipFile, entry: Entry, name: string, tables: CellTables): Sheet {
  let readBytes = 0;
  return {
    name,
    sizeBytes: entry.uncompressedSize,
    readBytes: () => readBytes,
    async *chunks() {
      const text = new SheetText(tables);
      for await (const size of visit(zip, entry, text)) {
        readBytes += size;
        yield Buffer.from(text.drain());
      }
    },
  };
}

function stringsInto(strings: string[]): XmlVisitor {
  let inText = false;
  // Japanese Excel keeps the reading of a word beside it.
  let inReading = false;
  return {
    open: (name) => {
      if (name === 'si') strings.push('');
      if (name === 'rPh') inReading = true;
      inText = name === 't' && !inReading;
    },
    text: (text) => {
      if (inText) strings.push((strings.pop() ?? '') + text);
    },
    close: (name) => {
      if (name === 'rPh') inReading = false;
      inText = false;
    },
  };
}

function stylesInto(styles: NumberStyle[]): XmlVisitor {
  const codes = new Map<string | undefined, string>();
  let inCellStyles = false;
  return {
    open: (name, { numFmtId, formatCode = '' }) => {
      if (name === 'numFmt') codes.set(numFmtId, formatCode.replace(/"[^"]*"|\\.|\[(?![hms]+])[^\]]*]|general/gi, ''));
      if (name === 'cellXfs') inCellStyles = true;
      if (name !== 'xf' || !inCellStyles) return;
      const code = codes.get(numFmtId) ?? '';
      if (DATE_FORMATS.has(Number(numFmtId)) || /[yd]/i.test(code))
        styles.push(/[hs]/i.test(code) || numFmtId === '22' ? 'instant' : 'date');
      else styles.push(TIME_FORMATS.has(Number(numFmtId)) || /[hs]/i.test(code) ? 'time' : 'number');
    },
    close: (name) => {
      if (name === 'cellXfs') inCellStyles = false;
    },
  };
}
