import { expect, it } from 'vitest';
import { notifiedEvent } from './notification.js';

it('announces the end of an alarm only if it announced its start', () => {
  const announced = new Set<string>();
  const changes = [
    ['raised', true],
    ['updated', false],
    ['shelved', false],
    ['cleared', false],
    ['repeated', false],
    ['cleared', false],
    ['repeated', false],
    ['unshelved', true],
    ['acknowledged', false],
    ['cleared', false],
  ].map(([transition, annunciated]): any => ({ transition, annunciated, listed: true, alarm: { id: 'a' } }));
  expect(changes.flatMap((change) => notifiedEvent(change, announced) ?? [])).toEqual([
    'raised',
    'shelved',
    'cleared',
    'raised',
    'acknowledged',
    'cleared',
  ]);
  expect(announced.size).toBe(0);
});
