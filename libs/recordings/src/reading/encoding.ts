import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { Chunks } from './file-bytes.js';
import { quote, Refusal } from './refusal.js';

const MARKS: readonly [bytes: number[], encoding: string][] = [
  [[0xef, 0xbb, 0xbf], 'UTF-8'],
  [[0xff, 0xfe, 0, 0], 'UTF-32LE'],
  [[0xff, 0xfe], 'UTF-16LE'],
  [[0xfe, 0xff], 'UTF-16BE'],
];

/**
 * Western text read as Shift-JIS gives lone kanji between Latin letters, and half-width signs for ° and ·. Japanese
 * text has kana, signs such as ・ and ℃, or kanji side by side.
 */
const JAPANESE = /[\u3000-\u30ff\uff01-\uff5e℃]|[\u4e00-\u9fff]{2}|[\uff66-\uff9f]{3}/;

/** The encoding of a file that starts with these bytes. */
export function detectEncoding(head: Buffer, given?: string): string {
  const marked = MARKS.find(([bytes]) => bytes.every((byte, index) => head[index] === byte));
  if (marked) return marked[1];
  if (given !== undefined) {
    const known: boolean = iconv.encodingExists(given);
    if (known) return given;
    throw new Refusal(`${quote(given)} is no known encoding`, 'Give --encoding a name such as windows-1252 or gbk');
  }
  const zeros = [0, 0];
  const start = head.subarray(0, 4096);
  for (const [index, byte] of start.entries()) if (byte === 0) zeros[index % 2]!++;
  const [even = 0, odd = 0] = zeros;
  if (odd > start.length / 4 && even < odd / 10) return 'UTF-16LE';
  if (even > start.length / 4 && odd < even / 10) return 'UTF-16BE';

  // The head may end inside a character.
  const lines = head.subarray(0, head.findLastIndex((byte) => byte < 0x30) + 1);
  if (isUtf8(lines) || isMostlyUtf8(lines.toString())) return 'UTF-8';
  const japanese = iconv.decode(lines, 'Shift_JIS');
  return !japanese.includes('\ufffd') && JAPANESE.test(japanese) ? 'Shift_JIS' : 'Windows-1252';
}

/** A stray byte does not make a file Windows-1252: text in other encodings seldom forms UTF-8 by chance. */
function isMostlyUtf8(text: string): boolean {
  const broken = text.match(/\ufffd/g)?.length ?? 0;
  return (text.match(/[\u0080-\ufffc]/g)?.length ?? 0) > 2 * broken;
}

/** The same text as UTF-8, without a byte-order mark. */
export async function* toUtf8(chunks: Chunks, encoding: string): Chunks {
  const decoder = iconv.getDecoder(encoding);
  const extendsAscii = ['UTF-8', 'Windows-1252'].includes(encoding);
  for await (const chunk of chunks) {
    // The decoder holds nothing back between two chunks that meet in ASCII, so plain digits can pass it by.
    if (extendsAscii && isAscii(chunk)) {
      const pending = decoder.write(chunk.subarray(0, 1));
      yield pending.length === 1 ? chunk : Buffer.concat([Buffer.from(pending), chunk.subarray(1)]);
    } else yield Buffer.from(decoder.write(chunk));
  }
  yield Buffer.from(decoder.end() ?? '');
}
