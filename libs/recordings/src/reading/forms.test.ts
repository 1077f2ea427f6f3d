import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { readContent, refusalOf } from './recording.fixture.js';
import { RowScanner } from './row-scanner.js';

const PLAIN = 'time_s,torque_kNm,speed_rpm\n0,1.5,40\n0.5,2300.25,40\n1,-5.125,41.5\n';
const JAPANESE = '時間[s],トルク[kN・m],回転数[rpm]\n0,1.5,40\n0.5,2300.25,40\n1,-5.125,41.5\n';
const GERMAN = 'Zeit [s];Drehmoment [kN·m];Drehzahl [1/min]\r\n0;1,5;40\r\n0,5;2.300,25;40\r\n1;-5,125;41,5\r\n';
const ROWS = PLAIN.slice(PLAIN.indexOf('\n'));

describe('one recording, saved in many ways', () => {
  it.each<[string, string | Uint8Array]>([
    ['plain', PLAIN],
    ['UTF-8 with a mark', `\ufeff${PLAIN}`],
    ['UTF-16 with a mark', iconv.encode(JAPANESE, 'utf16le', { addBOM: true })],
    ['UTF-16 big-endian with no mark', iconv.encode(PLAIN, 'utf16be')],
    ['Windows-1252', iconv.encode(GERMAN, 'win1252')],
    ['Shift-JIS', iconv.encode(JAPANESE, 'Shift_JIS')],
    ['gzip', gzipSync(GERMAN)],
    ['tabs', PLAIN.replaceAll(',', '\t')],
    ['spaces', `# Time [s]  Torque [kNm]  Speed [rpm]${ROWS.replaceAll(',', '   ')}`],
    ['old Mac line ends', PLAIN.replaceAll('\n', '\r')],
    ['no last line end', PLAIN.trim()],
    ['quotes', PLAIN.replace(/[^,\n]+/g, '"$&"')],
    ['title rows', `Torque test, stand F1\n\nChannel,Torque\nRate,2\n\n${PLAIN}`],
    ['a row of units', `TIME,TORQUE,SPEED\n(s),[kN-m],rpm${ROWS}`],
    ['a line break in a title', `"Time\n[s]","Torque\n[kNm]","Speed\n[rpm]"${ROWS}`],
    ['names with a prefix', `t / s,F1 top torque in kNm,F1 top speed (rpm)${ROWS}`],
    ['a row of dashes', PLAIN.replace('\n', '\n---,-,---\n')],
    ['UTF-8 with a stray byte', Buffer.concat([Buffer.of(0xe9, 0x0a), Buffer.from(JAPANESE)])],
    ['zeros left by a power cut', PLAIN.replace('\n1,', '\n\0\0\n1,')],
    ['empty rows', PLAIN.replaceAll('\n', '\n\n,,\n  \n')],
    ['units in the cells', 'time,torque,speed_rpm\n0,1.5 kNm,40\n0.5,"2,300.25 kNm",40\n1,−5.125 kNm,41.5\n'],
  ])('%s', async (_, content) => {
    const read = await readContent(content);
    expect(read.values()).toEqual([1500, 2_300_250, -5125]);
    expect(read.values('speed')).toEqual([40, 40, 41.5]);
    expect(read.timesMs()).toEqual([0, 500, 1000]);
    expect(read).toMatchObject({ skipped: [], rows: 3, dated: false });
  });

  it('reads any numbers under any separator, decimal mark, line end and encoding', async () => {
    const dialect = fc.constantFrom([',', '.'], [';', ','], [';', '.'], ['\t', ','], ['\t', '.'], ['|', '.']);
    const torques = fc.array(fc.integer({ min: -1e8, max: 1e8 }), { minLength: 2, maxLength: 40 });
    const encoding = fc.constantFrom('utf8', 'utf16le', 'utf16be', 'win1252');
    const property = fc.asyncProperty(
      dialect,
      torques,
      fc.constantFrom('\n', '\r\n', '\r'),
      encoding,
      fc.boolean(),
      async ([separator, mark], thousandths, lineEnd, code, exponents) => {
        const expected = thousandths.map((count) => count / 1000);
        const write = (value: number) => (exponents ? value.toExponential() : String(value)).replace('.', mark);
        const rows = expected.map((value, index) => [write(index / 4), write(value)].join(separator));
        const text = [`Time (s)${separator}Torque (N·m)`, ...rows].join(lineEnd);
        expect((await readContent(iconv.encode(text, code))).values()).toEqual(expected);
      },
    );
    await fc.assert(property, { seed: 11, numRuns: 150 });
  });

  it('finds the same rows however the bytes are cut into chunks', () => {
    const cell = fc.string({ unit: fc.constantFrom('a', '1', ',', '"', '\n', '\r', 'ト'), maxLength: 6 });
    const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 8 });
    const property = fc.property(table, fc.integer({ min: 1, max: 9 }), (rows, size) => {
      const quoted = (text: string) => (/[,"\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
      const bytes = Buffer.from(rows.map((cells) => `${cells.map(quoted).join(',')}\r\n`).join(''));
      const found: string[][] = [];
      const scanner = new RowScanner(0x2c, (row) =>
        found.push(Array.from({ length: row.count }, (_, i) => row.text(i))),
      );
      for (let at = 0; at < bytes.length; at += size) scanner.push(bytes.subarray(at, at + size));
      scanner.end();
      expect(found).toEqual(rows.map((cells) => cells.map((text) => text.trim())));
    });
    fc.assert(property, { seed: 12, numRuns: 200 });
  });
});

describe('columns', () => {
  it('takes a column by its name without the unit, or by its number', async () => {
    const text = 'Time [ms],Top [tf m],Bottom [tf m]\n0,1,2\n10,3,4\n';
    expect((await readContent(text, { columns: { torque: 'bottom' } })).values()).toEqual([19_613.3, 39_226.6]);
    expect((await readContent(text, { columns: { torque: '2' } })).values()[0]).toBe(9806.65);
    expect(await refusalOf(text)).toMatch(/Several columns may be the torque: "Top \[tf m]".*--torque 2/);
    expect(await refusalOf(text, { columns: { torque: 'middle' } })).toMatch(/no column "middle".*"Bottom \[tf m]"/);
  });

  it('reads one column with no header, at a rate', async () => {
    const read = await readContent('0\n56\n30\n', { units: { torque: 'kNm' }, rateHz: 100 });
    expect([read.values(), read.timesMs()]).toEqual([
      [0, 56_000, 30_000],
      [0, 10, 20],
    ]);
    expect((await readContent('Torque [Nm]\n1,5\n2,25\n', { rateHz: 1 })).values()).toEqual([1.5, 2.25]);
  });

  it('takes the other signals by name, and gives them before the torque of their time', async () => {
    const read = await readContent(
      'time_s,torque_Nm,Oil Pressure [bar],OilTemperature [°F],release_contact,Coil\n0,1,800,212,FALSE,A7\n1,2,790,32,TRUE,B9\n',
    );
    expect(read.values('pressure')).toEqual([80, 79]);
    expect(read.values('oilTemperature').map(Math.round)).toEqual([100, 0]);
    expect(read.values('releaseContact')).toEqual([0, 1]);
    expect(read.readings.filter(({ type }) => type === 'label')).toMatchObject([
      { atMs: 0, text: 'A7' },
      { atMs: 1000, text: 'B9' },
    ]);
    expect(read.blocks[0]!.signal).not.toBe('torque');
    expect(read.blocks.at(-1)!.signal).toBe('torque');
  });

  it.each([
    'seconds,Top [kNm],rpm',
    'Trial 7\nseconds,top_kNm,rpm',
    'Mill:,F1,top\ntime,Top [kNm],rpm',
    'time,Top,rpm\ns,kNm,1/min',
    'time,Top,speed\n[s],[kN m],[1/min]',
  ])('tells the header %j from a row of units', async (header) => {
    const read = await readContent(`${header}\n0,1,40\n1,2,41\n`);
    expect([read.values(), read.values('speed')]).toEqual([
      [1000, 2000],
      [40, 41],
    ]);
  });

  it("takes no motor torque for the shaft's, and no other pressure for the limiter's", async () => {
    const motor = 'time_s,Motor torque [kNm]\n0,1\n1,2\n';
    expect(await refusalOf(motor)).toMatch(/No column is named as the shaft's torque/);
    expect((await readContent(motor, { estimatesTorque: true })).values('motorTorque')).toEqual([1000, 2000]);
    const read = await readContent('time_s,torque_Nm,Gap pressure [bar],speed\n0,1,200,5\n1,2,0,5\n');
    expect(read.columns.map(({ signal }) => signal)).toEqual(['torque']);
    expect(read.notes.join()).toMatch(/"Gap pressure \[bar]".*--pressure 3.*"speed" has no unit.*--speed-unit/);
  });
});

describe('rows that cannot be used', () => {
  it('are reported with their lines, and the others are kept', async () => {
    const rows = [
      '0,1,1',
      '1,#N/A,1',
      '2,,1',
      'later,4,1',
      '4,5,1',
      '4,6,1',
      '5,7,5,1',
      '6,8,1',
      '900,9,1',
      '8,10,1',
      '9,11,1',
      '10,1',
    ];
    const read = await readContent(`time_s,torque_Nm,speed_rpm\n${rows.join('\n')}`);
    expect(read.values()).toEqual([1, NaN, NaN, 5, 8, 10, 11]);
    expect(Object.fromEntries(read.skipped.map(({ reason, lines }) => [reason, lines]))).toEqual({
      'the torque is not a number': [3],
      'the torque is empty': [4],
      'the time cannot be read': [5],
      'the time is that of the row before': [7],
      'the row has more cells than the header': [8],
      'the time is out of order': [10],
      'the last row is cut short': [13],
    });
  });
});

describe('refusals', () => {
  it.each<[string, string | Uint8Array, RegExp]>([
    ['no torque unit', 'time_s,torque\n0,1\n', /"torque" has no unit.*--torque-unit kNm/],
    ['volts', 'time_s,torque [V]\n0,1\n', /"V" is not a known unit of a torque.*--torque-unit/],
    ['tons', 'time_s,torque [ton m]\n0,1\n', /metric, short or long.*--torque-unit/],
    ['no time', 'torque_Nm\n1\n2\n', /--rate 1000/],
    ['thousands or decimals', 'time_s;torque_Nm\n0;12\n1;1.234\n', /line 3: The point in "1.234".*--decimal/],
    ['decimal commas between commas', 'time_s,torque_Nm\n0,0,1,5\n0,1,2,5\n', /line 2: .*more cells than the header/],
    ['an empty file', '', /The file is empty/],
    ['a header alone', 'time_s,torque_Nm\n', /no rows of data/],
    ['no number', 'time_s,torque_Nm\n0,off\n1,off\n', /holds no number, only text such as "off"/],
    ['an overlong line', `time_s,torque_Nm\n0,1\n${'1'.repeat(3e6)}`, /line 3: The line is longer than/],
    ['an open quote', 'time_s,torque_Nm\n0,1\n1,"2\n2,3\n', /line 3: A quotation mark/],
    ['a cut gzip file', gzipSync(PLAIN).subarray(0, 40), /gzip file is damaged or cut short/],
    ['an .xls workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /\.xls workbook.*Save it as \.xlsx/],
    ['a binary file', Buffer.from('89504e470d0a1a0a0000000d49484452aabbccddeeff', 'hex'), /binary file/],
  ])('%s', async (_, content, message) => {
    expect(await refusalOf(content)).toMatch(message);
  });

  it('are settled by the option that they name', async () => {
    const text = 'time_s;torque_Nm\n0;12\n1;1.234\n';
    expect((await readContent(text, { decimalMark: ',' })).values()).toEqual([12, 1234]);
    expect((await readContent(text, { decimalMark: '.' })).values()).toEqual([12, 1.234]);
  });

  it('are all that any damage to a file can cause', async () => {
    const edit = fc.tuple(
      fc.nat(GERMAN.length),
      fc.string({ unit: fc.constantFrom(...';,."\n\t-e0:/[ '.split('')), maxLength: 3 }),
    );
    const property = fc.asyncProperty(fc.array(edit, { maxLength: 5 }), async (edits) => {
      const text = edits.reduce((all, [at, put]) => all.slice(0, at) + put + all.slice(at + 1), GERMAN);
      const read = await readContent(text).catch(() => refusalOf(text));
      if (typeof read === 'string') return;
      expect(
        read.blocks.every(({ t0Ms, periodMs }) => Number.isFinite(t0Ms) && periodMs! > 0 && periodMs! < Infinity),
      ).toBe(true);
    });
    await fc.assert(property, { seed: 13, numRuns: 300 });
  });
});
