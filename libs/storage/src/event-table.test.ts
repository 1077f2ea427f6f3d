import { anyText } from '@torquetwin/contracts/any-text.fixture.js';
import { msg, worded } from '@torquetwin/messages/message.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EventTable } from './event-table.js';
import { emptyDatabase } from './folder.fixture.js';

function history() {
  const table = new EventTable(emptyDatabase());
  const add = (message: string, atMs: number, driveId = 'a', type: any = 'alarm', kind = 'signal-lost') =>
    table.add({ atMs, driveId, type, kind, by: null, ...worded(msg('text', { text: message })), data: {} });
  add('1', 1000);
  add('2', 2000, 'b');
  add('3', 2000, 'a', 'release', 'released');
  add('4', 2000.7);
  add('5', 500, 'b', 'maintenance', 'note');
  const messages = (filter: object) => table.list(filter, { limit: 10 }).items.map(({ message }) => message);
  return { table, add, messages };
}

describe('the event table', () => {
  it('stores a code in place of its sentence, and still finds the English words', () => {
    const db = emptyDatabase();
    const table = new EventTable(db);
    const event = { atMs: 1, driveId: 'a', type: 'alarm', kind: 'overspeed', by: null, data: {} } as const;
    table.add({ ...event, ...worded(msg('alarm.unshelved', { kind: 'overspeed' })) });
    table.add({ ...event, ...worded(msg('text', { text: 'Left on the shelf.' })) });
    // As an earlier release wrote it.
    db.exec("UPDATE event SET message = 'Left on the shelf.', code = NULL, params = NULL WHERE id = 2");
    table.add({ ...event, message: 'A shelf of Infinity.', code: 'text', params: { text: Infinity } });
    expect(db.prepare('SELECT message FROM event ORDER BY id').pluck().get()).toBe('');
    expect(table.list({ text: 'shelf' }, { limit: 10 }).items).toMatchObject([
      { message: 'A shelf of Infinity.' },
      { message: 'Left on the shelf.', code: null, params: null },
      { message: 'The overspeed alarm is off the shelf.', code: 'alarm.unshelved', params: { kind: 'overspeed' } },
    ]);
  });

  it.each([
    [{}, ['4', '3', '2', '1', '5']],
    [{ drive: 'b' }, ['2', '5']],
    [{ drive: "a' OR '1'='1" }, []],
    [{ type: 'alarm' }, ['4', '2', '1']],
    [{ type: 'note' }, ['5']],
    [{ from: 0, to: 1000 }, ['1', '5']],
    [{ drive: 'a', type: 'alarm', from: 1001 }, ['4']],
  ])('filters by %j, newest first', (filter, expected) => {
    expect(history().messages(filter)).toEqual(expected);
  });

  it('pages through equal times without loss or repeat while events arrive', () => {
    const { table, add } = history();
    const seen: string[] = [];
    for (let cursor: string | undefined | null; cursor !== null;) {
      const page = table.list({}, { limit: 2, cursor });
      seen.push(...page.items.map(({ message }) => message));
      add('newer', 9000);
      cursor = page.next;
    }
    expect(seen).toEqual(['4', '3', '2', '1', '5']);
  });

  it('names a cursor that it did not give', () => {
    expect(() => history().table.list({}, { limit: 2, cursor: 'x' })).toThrow(/^cursor: /);
    expect(() => history().table.list({ text: 'oil' }, { limit: 2, cursor: 'x' })).toThrow(/^cursor: /);
  });
});

describe('the search of the events', () => {
  const NOTES = [
    'Greased the wobbler',
    'Coil jammed; oil on the Kreuzgelenk',
    'Öl fehlt',
    'fitted J-107',
    '軸受を交換した',
  ];
  function search(text: string) {
    const { add, messages } = history();
    for (const note of NOTES) add(note, 3000, 'a', 'maintenance', 'note');
    return messages({ text }).map((message) => NOTES.indexOf(message));
  }

  it.each([
    ['greasing', [0]],
    ['WOBBLER grease', [0]],
    ['wobbler oil', []],
    ['wob', []],
    ['wob*', [0]],
    ['kreuz*', [1]],
    ['ol', [2]],
    ['j-107', [3]],
    ['J-10', []],
    ['J-10*', [3]],
    ['交換', [4]],
    ['換交', []],
    ['oil OR wobbler', []],
    ['"oil', [1]],
    ['driv*', []],
  ])('for %s', (text, expected) => {
    expect(search(text)).toEqual(expected);
  });

  it('takes any text as words, or says that it has none', () => {
    const { table } = history();
    fc.assert(
      fc.property(anyText([...'"*()^:-+ a1轧'.split(''), 'AND', 'NEAR', '\0']), (text) => {
        const list = () => table.list({ text: `! ${text}` }, { limit: 1 });
        if (/[\p{L}\p{N}]/u.test(text)) expect(list).not.toThrow();
        else expect(list).toThrow(/^text: /);
      }),
      { seed: 2, numRuns: 500 },
    );
  });

  it('gives, page by page, what a plain filter of all events gives', () => {
    const drive = fc.constantFrom('a', 'b');
    const word = fc.constantFrom('oil', 'coil');
    const atMs = fc.integer({ min: -2, max: 4 });
    const spans = fc.array(fc.record({ drive, from: atMs, to: atMs }), { maxLength: 3 });
    const filter = fc.record({ drive, text: word, from: atMs, to: atMs }, { requiredKeys: [] });
    const db = emptyDatabase();
    const table = new EventTable(db);
    const events = fc.sample(fc.record({ driveId: drive, message: word, atMs }), { numRuns: 60, seed: 1 });
    for (const event of events)
      table.add({
        ...event,
        ...worded(msg('text', { text: event.message })),
        type: 'system',
        kind: 'x',
        by: null,
        data: {},
      });
    fc.assert(
      fc.property(spans, filter, fc.integer({ min: 1, max: 7 }), (within, wanted, limit) => {
        const fits = (event: (typeof events)[number], by: typeof wanted) =>
          (by.drive ?? event.driveId) === event.driveId &&
          (by.text ?? event.message) === event.message &&
          event.atMs >= (by.from ?? -9) &&
          event.atMs <= (by.to ?? 9);
        const expected = events
          .map((event, i) => ({ ...event, id: i + 1 }))
          .filter((event) => fits(event, wanted) && within.some((span) => fits(event, span)))
          .sort((a, b) => b.atMs - a.atMs || b.id - a.id);
        const seen: number[] = [];
        for (let cursor: string | undefined | null; cursor !== null;) {
          const page = table.listWithin(within, wanted, { limit, cursor });
          seen.push(...page.items.map(({ id }) => Number(id)));
          cursor = page.next;
        }
        expect(seen).toEqual(expected.map(({ id }) => id));
      }),
      { seed: 3 },
    );
  });
});
