import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { columnsOf, csvHeader, csvRows } from './csv.js';

const columns = columnsOf(z.object({ note: z.string(), joint: z.object({ peakNm: z.number() }).nullable() }));

describe('CSV', () => {
  it('spreads nested fields, and leaves an unknown one empty', () => {
    const items = [
      { note: '圧力', joint: { peakNm: -5 } },
      { note: 'a "b"', joint: null },
    ];
    expect(csvHeader(columns) + csvRows(columns, items)).toBe('\uFEFFnote,joint.peakNm\r\n圧力,-5\r\n"a ""b""",\r\n');
  });

  it.each([
    ['=1+1', "'=1+1"],
    [' @SUM(A1)', "' @SUM(A1)"],
    ['-2+3', "'-2+3"],
    ['ok;=1+1', '"ok;=1+1"'],
    ['ok\n=1+1', '"ok\n=1+1"'],
  ])('keeps %j text', (note, cell) => {
    expect(csvRows(columns, [{ note }])).toBe(`${cell},\r\n`);
  });
});
