import { anyText, failingOnHang, longRun, valueOrRefusal } from '@torquetwin/contracts/any-text.fixture.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bareUnit, readTitle } from './column-name.js';
import { NumberColumn } from './number-cell.js';
import { Refusal } from './refusal.js';
import { RowScanner } from './row-scanner.js';
import { readInstantMs } from './stamp-text.js';
import { TimeZone } from './time-zone.js';

const SEEDED = { seed: 61, numRuns: 400, endOnFailure: true };

/** By the way of a row, which tries the quick reading of plain digits first. */
function readCell(text: string, mark: '.' | ',' | null) {
  let value = NaN;
  const scanner = new RowScanner(0x09, (row) => (value = new NumberColumn(0, mark, null, null).read(row)));
  scanner.push(Buffer.from(`${text}\n`));
  scanner.end();
  return value;
}

describe('a number in a cell', () => {
  it('is read as each country writes it', () => {
    const country = fc.constantFrom(...Object.entries({ en: '.', de: ',', 'de-CH': '.', fr: ',', sv: ',' } as const));
    fc.assert(
      fc.property(
        fc.integer({ min: -1e12, max: 1e12 }),
        country,
        fc.boolean(),
        (thousandths, [locale, mark], useGrouping) => {
          expect(readCell((thousandths / 1000).toLocaleString(locale, { useGrouping }), mark)).toBe(thousandths / 1000);
        },
      ),
      SEEDED,
    );
  });

  it('is exact to 15 digits at any power of ten', () => {
    fc.assert(
      fc.property(fc.double({ min: -1e300, max: 1e300, noNaN: true }), fc.nat(14), (value, decimals) => {
        const text = value.toExponential(decimals);
        expect(readCell(text, '.')).toBe(Number(text));
      }),
      SEEDED,
    );
  });

  it('is finite, unknown or refused for any text, and the same by the quick way and the full one', () => {
    const texts = anyText([...'10.,-+eE ()x'.split(''), '234', 'e999']).filter((text) => !/["\t\r\n]/.test(text));
    fc.assert(
      fc.property(texts, fc.constantFrom('.', ',', null), (text, mark) => {
        const value = valueOrRefusal(Refusal, () => readCell(text, mark));
        expect(Math.abs(value ?? 0)).not.toBe(Infinity);
        const full = valueOrRefusal(Refusal, () => new NumberColumn(0, mark, null, null).parse(text.trim()));
        if (full !== null && !Number.isNaN(full))
          expect(value! - full).toSatisfy((off: number) => Math.abs(off) <= Math.abs(full) * 1e-14);
      }),
      { ...SEEDED, numRuns: 2000 },
    );
  });
});

describe('a date and time in a cell', () => {
  it('is read as each country writes it, in its own zone', () => {
    const places = [
      ['de-DE', 'dmy', 'Europe/Berlin'],
      ['en-US', 'mdy', 'America/Chicago'],
      ['en-GB', 'dmy', 'Asia/Kolkata'],
      ['ja-JP', 'ymd', 'Asia/Tokyo'],
      ['sv-SE', 'ymd', 'UTC'],
    ] as const;
    const clock = {
      year: 'numeric',
      month: 'numeric',
      day: 'numeric',
      hour: 'numeric',
      minute: 'numeric',
      second: 'numeric',
    } as const;
    const writers = places.map(([locale, order, timeZone]) => ({
      format: new Intl.DateTimeFormat(locale, { ...clock, timeZone }),
      zone: new TimeZone(timeZone),
      order,
    }));
    fc.assert(
      fc.property(
        fc.integer({ min: 1e9, max: 2e9 }),
        fc.constantFrom(...writers),
        (seconds, { format, zone, order }) => {
          const text = format.format(seconds * 1000);
          // An hour in autumn comes twice, and is taken for the first.
          const isSecondTurn = format.format((seconds - 3600) * 1000) === text;
          expect(readInstantMs(text, zone, order)).toBe((isSecondTurn ? seconds - 3600 : seconds) * 1000);
        },
      ),
      SEEDED,
    );
  });

  it('is a day that exists, or else unknown or refused', () => {
    const field = fc.oneof(fc.nat(40), fc.nat(9999));
    const zone = new TimeZone('UTC');
    fc.assert(
      fc.property(field, field, fc.integer({ min: 1990, max: 2090 }), (day, month, year) => {
        const exists = month >= 1 && month <= 12 && day >= 1 && day <= new Date(Date.UTC(year, month, 0)).getUTCDate();
        const read = valueOrRefusal(Refusal, () => readInstantMs(`${day}.${month}.${year} 00:00`, zone, 'dmy'));
        expect(read ?? NaN).toBe(exists ? Date.UTC(year, month - 1, day) : NaN);
      }),
      { ...SEEDED, examples: [[366, 1, 2026]] },
    );
    const pieces = [
      '2026-03-29 ',
      '31/12/99 ',
      'Feb',
      '02:30',
      '999:59',
      ':00',
      '.5',
      ' pm',
      'Z',
      '+01',
      '1',
      '-',
      ' ',
    ];
    const berlin = new TimeZone('Europe/Berlin');
    fc.assert(
      fc.property(anyText(pieces), (text) => {
        expect(Math.abs(valueOrRefusal(Refusal, () => readInstantMs(text, berlin, null)) ?? 0)).not.toBeGreaterThan(
          3e14,
        );
      }),
      SEEDED,
    );
  });
});

describe("a column's title", () => {
  it('is parted into its name and unit', () => {
    const name = fc.stringMatching(/^(Spindle|Oil|F[1-7])( (torque|top|pressure)){1,2}$/);
    const unit = fc.constantFrom('kNm', 'kN·m', 'MPa', 'bar', 'rpm', 'tf m', '1/min');
    const form = fc.constantFrom('N [U]', 'N (U)', 'N{U}', 'N_U', 'N / U', 'N in U', '# N, U');
    fc.assert(
      fc.property(name, unit, form, (n, u, written) => {
        const title = readTitle(
          0,
          written.replace(/[NU]/g, (mark) => (mark === 'N' ? n : u)),
        );
        expect([title.names[0], title.unit]).toEqual([n, u]);
      }),
      { ...SEEDED, numRuns: 300 },
    );
  });

  it('is kept whatever it holds', () => {
    const pieces = [...'[](){} _/aA'.split(''), ' in ', 'kNm'];
    const check = (title: string) => {
      expect(readTitle(0, title, bareUnit(title)).title).toBe(title);
    };
    fc.assert(fc.property(anyText(pieces), check), SEEDED);
    fc.assert(fc.property(longRun(pieces), failingOnHang(check)), { ...SEEDED, numRuns: 40 });
  });
});
