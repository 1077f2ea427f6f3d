import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { PlantError, plantProblem } from '../problems.js';

const MAX_BYTES = 5e6;

function refusal(file: string, what: string, cause: string, cure: string, line: number | null = null): PlantError {
  return new PlantError([plantProblem({ file, line, column: line && 1, key: null, cause, cure })], [], what);
}

function readBytes(file: string, what: string): Buffer {
  try {
    if (statSync(file).size <= MAX_BYTES) return readFileSync(file);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const failures: Record<string, [cause: string, cure: string]> = {
      ENOENT: ['There is no such file', `Give the path of the ${what}`],
      EISDIR: ['This is a folder', `Give the path of the ${what} in it`],
      EACCES: ['This user may not read the file', 'Change its permissions'],
    };
    throw refusal(file, what, ...(failures[code] ?? [`The file cannot be read (${message})`, 'Check its path']));
  }
  throw refusal(file, what, `The file is over 5 MB, too large for a ${what}`, `Give the path of the YAML ${what}`);
}

/** By the byte-order mark, or else by the zero byte of a first character that is ASCII, as YAML does. */
function encodingOf([first, second]: Buffer): string {
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return 'utf-8';
}

/** Reads UTF-8 or UTF-16. A legacy code page is refused, since nothing tells which one it is. */
export function readFileText(file: string, what = 'plant file'): string {
  const saveAsUtf8 = `Save the ${what} as plain text in UTF-8`;
  const bytes = readBytes(file, what);
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\0')) throw refusal(file, what, 'The file is not text in UTF-8 or UTF-16', saveAsUtf8);
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    const line = text.slice(0, text.indexOf('\uFFFD')).split('\n').length;
    throw refusal(file, what, 'This line is not UTF-8; it may be Windows-1252 or Shift-JIS', saveAsUtf8, line);
  }
  return text;
}

/** Evens out line ends, and drops the invisible characters and code fences that come with pasted text. */
export function tidyText(text: string): string {
  return text
    .replace(/[\uFEFF\u200B]/g, '')
    .replace(/\r\n?/g, '\n')
    .replace(/^```\w*[ \t]*$/gm, '')
    .replace(/[\u00A0\u2007\u2009\u202F]/g, ' ')
    .replace(/(?<=:)\u3000/g, ' ');
}
