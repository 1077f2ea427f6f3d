import { randomBytes } from 'node:crypto';
import { msg } from '@torquetwin/messages/message.js';
import { expect, it } from 'vitest';
import { emptyDatabase } from './folder.fixture.js';
import { MAX_SET_ASIDE, Outbox } from './outbox.js';

const numbered = (first: number, count: number) => Array.from({ length: count }, (_, i) => ({ n: first + i }));

it('gives items in order and again, until they are settled, and keeps destinations apart', () => {
  const db = emptyDatabase();
  const [outbox, other] = [new Outbox(db, 'a', 1e6), new Outbox(db, 'b', 1e6)];
  other.add(numbered(-1, 1), 5);
  outbox.add(numbered(0, 1500), 10, true);
  outbox.add(numbered(1500, 1), 20);

  const first = outbox.next(0, 1000)!;
  expect(first).toMatchObject({ items: numbered(0, 1000), queuedMs: 10 });
  expect(outbox.next(0, 1000)).toEqual(first);
  outbox.settle(first.lastId, [], 30);
  const second = outbox.next(0, 1000)!;
  expect(second.items).toEqual(numbered(1000, 501));
  outbox.settle(second.lastId, [], 30);
  expect(outbox.depth()).toEqual({ items: 0, bytes: 0, dropped: 0, setAside: 0, oldestMs: null });
  expect(other.depth()).toMatchObject({ items: 1, oldestMs: 5 });
});

it('stays under its size by dropping the oldest expendable items first, and counts them', () => {
  const outbox = new Outbox<{ n: number; noise: string }>(emptyDatabase(), 'a', 10_000);
  const add = (n: number, expendable: boolean) =>
    outbox.add([{ n, noise: randomBytes(2000).toString('base64') }], n, expendable);
  const waiting = () => outbox.next(0, 100)!.items.map(({ n }) => n);
  for (let n = 0; n < 10; n++) add(n, n > 0);
  expect([waiting(), outbox.depth().dropped]).toEqual([[0, 7, 8, 9], 6]);
  for (let n = 10; n < 14; n++) add(n, false);
  expect(waiting()).toEqual([10, 11, 12, 13]);
  expect(outbox.depth().bytes).toBeLessThanOrEqual(10_000);
});

it('keeps the newest of what was refused, and can queue it again', () => {
  const outbox = new Outbox(emptyDatabase(), 'a', 1e6);
  outbox.settle(
    0,
    numbered(0, MAX_SET_ASIDE + 2).map((item) => ({ item, reason: msg('influx.too-large') })),
    0,
  );
  expect(outbox.depth()).toMatchObject({ setAside: MAX_SET_ASIDE, dropped: 2 });
  expect(outbox.requeueAside(1, 3)).toBe(MAX_SET_ASIDE);
  expect(outbox.next(0, 1)!.items).toEqual(numbered(2, 3));
  expect(outbox.depth()).toMatchObject({ items: MAX_SET_ASIDE, setAside: 0 });
  outbox.settle(0, [{ item: { n: 0 }, reason: msg('influx.too-large') }], 0);
  expect([outbox.discardAside(), outbox.depth()]).toMatchObject([1, { setAside: 0, dropped: 3 }]);
});
