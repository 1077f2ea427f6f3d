import { damaged } from '@torquetwin/contracts/any-text.fixture.js';
import { InputError } from '@torquetwin/contracts/input-error.js';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readContent, refusalOf } from '../recording.fixture.js';

const START_MS = Date.UTC(2026, 0, 31, 14, 5, 0, 250);
const lines = (separator: string, ...rows: string[]) =>
  rows.map((row) => `${row.replaceAll('|', separator)}\r\n`).join('');

const labview = (xColumns: string, mark: string, ...rest: string[]) =>
  lines(
    '\t',
    'LabVIEW Measurement|',
    `Decimal_Separator|${mark}`,
    `X_Columns|${xColumns}`,
    '***End_of_Header***|',
    '|',
    'Date|2026/01/31|2026/01/31',
    `Time|14:05:00${mark}25|14:05:00${mark}25`,
    ...rest,
  );

const FILES: Record<string, [layout: string, content: string]> = {
  'LabVIEW with no time column and two segments': [
    'LabVIEW',
    labview(
      'No',
      ',',
      'Y_Unit_Label|kNm|rpm',
      'Delta_X|1,0E-2|1,0E-2',
      'X_Value|Torque|Speed|Comment',
      '|1,500|40',
      '|2,500|41|a note',
      '',
      'Samples|1|1',
      'Delta_X|1,0E-2|1,0E-2',
      '***End_of_Header***|',
      'X_Value|Torque|Speed|Comment',
      '|-3,000|42',
    ),
  ],
  'LabVIEW with a time column each': [
    'LabVIEW',
    labview(
      'Multi',
      '.',
      'Y_Unit_Label|rpm||Volts',
      'X_Value|Speed|X_Value|Torque (kNm)|Comment',
      '0|40|0|1.5',
      '0.005|41|0.01|2.5',
      '0.01|42|0.02|-3',
    ),
  ],
  'TwinCAT Scope': [
    'TwinCAT Scope',
    lines(
      ';',
      'Name|Scope',
      `Starttime of export|${BigInt(START_MS + 11_644_473_600_000) * 10_000n}|Samstag, 31. Januar 2026|15:05:00.250`,
      '',
      'Name|rSpeed|Name|fTorque',
      'SampleTime[ms]|20|SampleTime[ms]|10',
      'SymbolName|speed|SymbolName|MAIN.fTorque',
      'ScaleFactor|1|ScaleFactor|50',
      'Unit|rpm|Unit|kNm (Torque)',
      '',
      '0|40|0|1,5',
      '20|41|10|2,5',
      '40|42|20|-3',
      '',
      'EOF',
    ),
  ],
  iba: [
    'iba text',
    lines(
      ';',
      'Time|[0:0]|[0:1]',
      'time|Spindle torque|Spindle speed',
      'sec|kNm|rpm',
      '',
      'clk|0.01',
      'Technostring 1.Coil|4711',
      '',
      '31.01.2026 14:05:00.250000|1.5|40',
      '31.01.2026 14:05:00.260000|2.5|41',
      '31.01.2026 14:05:00.270000|-3|42',
    ),
  ],
  'TIA trace': [
    'TIA trace',
    lines(
      ',',
      'Sample|X(ms) [31.01.2026 14:05:00 250 UTC]|"Mill_DB".Torque[kNm]|"Speed_rpm[%IW112]"',
      '0|0|1.5|40',
      '1|10|2.5|41',
      '2|20|-3|42',
    ),
  ],
};

const SEEDED = { seed: 14, numRuns: 40, endOnFailure: true };
const ODD_VALUES = ['0', '-', '9'.repeat(25), 'e308', 'e-320', 'NaN'];

async function expectSoundOrRefused(content: string | Uint8Array) {
  const read = await readContent(content).catch((error: unknown) =>
    error instanceof InputError ? null : Promise.reject(error as Error),
  );
  const unsound = (read?.blocks ?? []).filter(
    ({ t0Ms, periodMs, values }) =>
      !(periodMs! > 0) ||
      Number.isNaN(new Date(t0Ms + values.length * periodMs!).getTime()) ||
      values.some((value) => Math.abs(value) === Infinity),
  );
  expect(unsound).toEqual([]);
}

describe("recorders' layouts", () => {
  it.each(Object.entries(FILES))('%s', async (_, [layout, content]) => {
    const read = await readContent(content);
    expect(read).toMatchObject({ layout, dated: true, skipped: [] });
    expect(read.values()).toEqual([1500, 2500, -3000]);
    expect(read.values('speed')).toEqual([40, 41, 42]);
    expect(read.timesMs()).toEqual([START_MS, START_MS + 10, START_MS + 20]);
  });

  it.each(Object.entries(FILES))('%s is read or refused after any damage', async (_, [, content]) => {
    await fc.assert(
      fc.asyncProperty(damaged(content, [...';,."\t\n['.split(''), ...ODD_VALUES]), expectSoundOrRefused),
      SEEDED,
    );
  });

  it('leaves a TwinCAT export undated when its start is no time', async () => {
    const read = await readContent(FILES['TwinCAT Scope']![1].replace(/(?<=export;)\d+/, '1e400'));
    expect([read.dated, read.timesMs()]).toEqual([false, [0, 10, 20]]);
  });

  it('takes an iba channel by its id', async () => {
    const text = lines('\t', 'Time|[0:0]|[0:1]', '2026-01-31T14:05:00.25|1|7', '2026-01-31T14:05:00.26|2|8');
    expect((await readContent(text, { columns: { torque: '[0:1]' }, units: { torque: 'Nm' } })).values()).toEqual([
      7, 8,
    ]);
  });
});

function workbook(sheets: Record<string, string>): Uint8Array {
  const names = Object.keys(sheets);
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="r"><sheets>${names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((name) => `<Relationship Id="${name}" Target="worksheets/${name}.xml"/>`).join('')}</Relationships>`,
    'xl/sharedStrings.xml':
      '<sst><si><t>Time</t></si><si><r><t>トルク</t></r><r><t> [kNm]</t></r><rPh><t>ヨミ</t></rPh></si></sst>',
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd hh:mm:ss.000"/><numFmt numFmtId="165" formatCode="0.0&quot; days&quot;;[Red]0.0"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      names.map((name) => [
        `xl/worksheets/${name}.xml`,
        `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`,
      ]),
    ),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

describe('a workbook', () => {
  const cells = [
    '<c r="D5" s="2"><v>1.5</v></c>',
    '<c r="D6" t="e"><v>#DIV/0!</v></c>',
    '<c r="D7"><f>1-4</f><v>-3</v></c>',
  ];
  const data =
    '<row r="4"><c r="B4" t="s"><v>0</v></c><c r="D4" t="s"><v>1</v></c></row>' +
    cells
      .map(
        (cell, i) =>
          `<row r="${5 + i}"><c r="B${5 + i}" s="1"><v>${(START_MS + 10 * i) / 864e5 + 25_569}</v></c>${cell}</row>`,
      )
      .join('');
  const cover = '<row r="1"><c r="A1" t="inlineStr"><is><t>Stand F1</t></is></c></row>';

  it('gives the sheet that holds the recording, with its dates and row numbers', async () => {
    const read = await readContent(workbook({ Cover: cover, Data: data }));
    expect(read.values()).toEqual([1500, NaN, -3000]);
    expect(read.timesMs()).toEqual([START_MS, START_MS + 10, START_MS + 20]);
    expect(read).toMatchObject({ sheet: 'Data', skipped: [{ lines: [6], example: '#DIV/0!' }] });
  });

  it('gives back any numbers', async () => {
    const numbers = fc.array(fc.double({ min: -1e9, max: 1e9, noNaN: true }), { minLength: 2 });
    const property = fc.asyncProperty(numbers, async (values) => {
      const rows = values.map((value) => `<row><c><v>${value.toPrecision(15)}</v></c></row>`);
      const sheet = `<row><c t="inlineStr"><is><t>Torque [Nm]</t></is></c></row>${rows.join('')}`;
      const read = await readContent(workbook({ Data: sheet }), { rateHz: 100 });
      expect(read.values().map((value) => value + 0)).toEqual(values.map((value) => Number(value.toPrecision(15)) + 0));
    });
    await fc.assert(property, { ...SEEDED, numRuns: 30 });
  });

  it('is read or refused after any damage to its sheet or its bytes', async () => {
    const whole = workbook({ Data: data });
    const inSheet = damaged(data, ['<', '"', '&', '<row>', '</c>', 'ZZZZ', ...ODD_VALUES]);
    const inValues = fc
      .tuple(fc.nat(30), fc.constantFrom('', 'ZZZZ9', '1048576', '1e9', '-1', 's', ...ODD_VALUES))
      .map(([turn, put]) => data.replace(/(?<==")[^"]*|(?<=<v>)[^<]*/g, (was) => (turn-- === 0 ? put : was)));
    const inBytes = fc.tuple(fc.nat(whole.length - 1), fc.nat(255)).map(([at, value]) => whole.with(at, value));
    const files = fc.oneof(
      fc.oneof(inSheet, inValues).map((Data) => workbook({ Data })),
      inBytes,
    );
    await fc.assert(fc.asyncProperty(files, expectSoundOrRefused), { ...SEEDED, numRuns: 60 });
  });

  it('is refused when two sheets would do, or it is cut short', async () => {
    const two = workbook({ Top: data, Bottom: data });
    expect(await refusalOf(two)).toMatch(/"Top", "Bottom".*--sheet/);
    expect((await readContent(two, { sheet: 'bottom' })).sheet).toBe('Bottom');
    expect(await refusalOf(two.subarray(0, 300))).toMatch(/damaged or cut short/);
  });
});
