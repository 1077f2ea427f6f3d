import { anyText, valueOrRefusal } from '@torquetwin/contracts/any-text.fixture.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import Sqlite from 'better-sqlite3';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { decodeFrame } from './journal-frame.js';
import { pageByTime, pageOfArray, type Page } from './paging.js';

const SEEDED = { seed: 71, numRuns: 300 };

it('finds no journal frame in bytes that are none, such as those that a power cut leaves', () => {
  const filled = fc.tuple(fc.nat(100), fc.constantFrom(0, 255)).map(([size, byte]) => Buffer.alloc(size, byte));
  fc.assert(
    fc.property(fc.oneof(filled, fc.uint8Array({ maxLength: 100, size: 'max' })), fc.nat(20), (bytes, offset) => {
      expect(decodeFrame(Buffer.from(bytes), offset)).toBeNull();
    }),
    SEEDED,
  );
});

describe('a cursor', () => {
  function tableOf(times: number[]) {
    const db = new Sqlite(':memory:');
    onTestFinished(() => void db.close());
    db.exec('CREATE TABLE item (at_ms INTEGER)');
    for (const atMs of times) db.prepare('INSERT INTO item VALUES (?)').run(atMs);
    return (page: Page) => pageByTime(db, 'item', [], page);
  }

  function walk<Item>(
    read: (page: Page) => { items: Item[]; next: string | null },
    limit: number,
    cursor?: string,
  ): Item[] {
    const { items, next } = read({ limit, cursor });
    return next === null ? items : [...items, ...walk(read, limit, next)];
  }

  it('leads through every item once, however many share a time', () => {
    const time = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -9e12, max: 9e12 }));
    fc.assert(
      fc.property(fc.array(time, { maxLength: 30 }), fc.integer({ min: 1, max: 5 }), (times, limit) => {
        const rows = times.map((at_ms, i) => ({ at_ms, row_id: i + 1 }));
        expect(walk(tableOf(times), limit)).toEqual(rows.sort((a, b) => b.at_ms - a.at_ms || b.row_id - a.row_id));
        expect(walk((page) => pageOfArray(times, page), limit)).toEqual(times);
      }),
      { ...SEEDED, numRuns: 100 },
    );
  });

  it('that no list gave is refused, or gives a page like any other', () => {
    const read = tableOf([1, 2, 3]);
    fc.assert(
      fc.property(anyText([...'019_-.e '.split(''), '9'.repeat(400)]), (cursor) => {
        for (const list of [read, (page: Page) => pageOfArray([1, 2, 3], page)]) {
          expect(valueOrRefusal(Refusal, () => list({ limit: 2, cursor }).items.length) ?? 0).toBeLessThanOrEqual(2);
        }
      }),
      { ...SEEDED, numRuns: 1000 },
    );
  });
});
