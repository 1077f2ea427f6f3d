import type { Condition } from '@torquetwin/contracts/alarm-kinds.js';
import { msg } from '@torquetwin/messages/message.js';
import { expect, it } from 'vitest';
import { Conditions } from './conditions.js';

const finding = (text: string) => ({ message: msg('text', { text }), value: null, limit: null, unit: null });
const rule = { kind: 'pressure-low' } as const;

function changes(settings: object, holds: [number, boolean][]) {
  const seen: Condition[] = [];
  const conditions = new Conditions(settings, (condition) => seen.push(condition));
  for (const [atMs, value] of holds) conditions.judge(rule, value, atMs, () => finding('low'));
  return seen.map(({ atMs, active }) => [atMs, active]);
}

const dipThenLow = [0, 1900, 1950, 2000, 3999, 4000, 4100, 4599, 4600].map((atMs): [number, boolean] => [
  atMs,
  atMs !== 1950 && atMs < 4100,
]);

it('changes only when the input has held for the whole delay', () => {
  expect(changes({ 'pressure-low': { clearDelayMs: 500 } }, dipThenLow)).toEqual([
    [4000, true],
    [4600, false],
  ]);
});

it("obeys the plant file's delay, and its switch", () => {
  expect(changes({ 'pressure-low': { delayMs: 0 } }, dipThenLow)[0]).toEqual([0, true]);
  expect(changes({ 'pressure-low': { enabled: false } }, dipThenLow)).toEqual([]);
});

it('keeps one condition for several causes, until the last has gone or the kind is turned off', () => {
  const seen: (string | false)[] = [];
  const note = (condition: Condition) => seen.push(condition.active && condition.message);
  const kind = 'signal-implausible';
  const conditions = new Conditions({}, note);
  conditions.raise({ kind, cause: 'a' }, 0, finding('A.'));
  conditions.raise({ kind, cause: 'b' }, 1, finding('B.'));
  conditions.clear({ kind, cause: 'a' }, 2);
  new Conditions({ [kind]: { enabled: false } }, note, structuredClone(conditions.save())).clearDisabled(3);
  expect(seen).toEqual(['A.', 'A. B.', 'B.', false]);
});

it('says nothing again for a change that its sentence rounds away', () => {
  const seen: Condition[] = [];
  const conditions = new Conditions({}, (condition) => seen.push(condition));
  for (const clippedNm of [400_000, 400_000, 400_001, 401_000]) {
    conditions.raise(rule, 0, { ...finding(''), message: msg('gauge.clipped', { clippedNm }) });
  }
  expect(seen).toMatchObject([{ params: { clippedNm: 400_000 } }, { params: { clippedNm: 401_000 } }]);
});

it('goes on from findings that an earlier release saved in English', () => {
  const seen: Condition[] = [];
  const kind = 'signal-implausible';
  const saved = { finding: { ...finding(''), message: "It's {old}." }, changingSinceMs: null };
  const conditions = new Conditions({}, (each) => seen.push(each), new Map([[kind, new Map([['a', saved]])]]));
  conditions.raise({ kind, cause: 'b' }, 1, finding('New.'));
  conditions.clear({ kind, cause: 'b' }, 2);
  conditions.raise({ kind, cause: 'a' }, 3, finding("It's {old}."));
  conditions.clear({ kind, cause: 'a' }, 4);
  expect(seen).toMatchObject([
    { message: "It's {old}. New.", code: 'list.sentences', anew: true },
    { message: "It's {old}.", code: 'text' },
    { active: false },
  ]);
});
