import { identifyUnit } from '@torquetwin/mechanics/units.js';

export interface Column {
  /** From 0. */
  cell: number;
  /** As the header has it. */
  title: string;
  /** What it answers to: its title with and without the unit, and any other name that the layout gives it. */
  names: string[];
  /** As the file spells it. It may be no unit that is known. */
  unit: string | null;
}

/** Units that are not in the table, but must not pass for a part of a name. */
const OTHER_UNITS = /^(m?v|mnm|tons?f?[ _]?(m|ft)|m[/_ ]?min|mpm|m\/s|raw|counts?)$/i;

/** No unit is looked for in a longer one: the search takes time with the square of the length. */
const MAX_TITLE_LENGTH = 1000;

export function isUnit(text: string): boolean {
  return identifyUnit(text) !== null || OTHER_UNITS.test(text);
}

/** A cell of a row of units, without its brackets; null for the signs that stand for no unit. */
export function bareUnit(text: string): string | null {
  const bare = text
    .normalize('NFKC')
    .replace(/^[[({](.*)[\])}]$/, '$1')
    .trim();
  return /^(-*|none)$/i.test(bare) ? null : bare;
}

/** Lower-case words, so that `Oil_Pressure`, `oilPressure` and `OIL PRESSURE` are one name. */
export function wordsOf(name: string): string[] {
  return name
    .normalize('NFKC')
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word !== '');
}

export function keyOf(name: string): string {
  return wordsOf(name).join('');
}

/** Parts a title such as `Torque [kN·m]`, `torque_kNm`, `Torque / kNm` or `TorqueKNm` from its unit. */
export function readTitle(cell: number, title: string, unitBelow: string | null = null): Column {
  const plain = title.normalize('NFKC').replace(/^[#%]\s*/, '');
  const parted = plain.length > MAX_TITLE_LENGTH ? null : (inBrackets(plain) ?? atEnd(plain));
  const [name, unit] = parted ?? [plain, null];
  return { cell, title, names: [name, plain], unit: unitBelow ?? unit };
}

function inBrackets(title: string): [string, string | null] | null {
  const groups = [...title.matchAll(/\[([^\]]*)\]|\(([^)]*)\)|\{([^}]*)\}/g)].map((match) => ({
    whole: match[0],
    inner: (match[1] ?? match[2] ?? match[3] ?? '').trim(),
  }));
  const unit = groups.findLast(({ inner }) => isUnit(inner));
  if (unit) return [title.replace(unit.whole, ' ').trim(), unit.inner];
  const last = groups.at(-1);
  if (!last || !title.endsWith(last.whole) || title === last.whole) return null;
  const rest = title.slice(0, -last.whole.length).trim();
  // Siemens puts a tag's address there: Torque_kNm[%IW112].
  return atEnd(rest) ?? [rest, bareUnit(last.inner)];
}

function atEnd(title: string): [string, string] | null {
  for (const { index, 0: gap } of title.matchAll(/(?<=.)(?:[\s_]+in[\s_]+|[\s_/,:.-]+|(?<=\p{Ll}{3})(?=\p{Lu}))/gu)) {
    const tail = title.slice(index + gap.length);
    // A capital alone more often tells two shafts apart than it names a unit: Torque A.
    if (tail.length <= 24 && !/^[ABDFHKMW]$/.test(tail) && isUnit(tail)) return [title.slice(0, index), tail];
  }
  return null;
}
