import { testDrive } from '@torquetwin/plant/drive.fixture.js';
import { decodeState } from '@torquetwin/storage/saved-states.js';
import { pino } from 'pino';
import { expect, it } from 'vitest';
import { Twins } from '../twins.js';
import { snapshot } from './snapshot.js';

it('has each twin as it was at the call, though inputs come while it is made', async () => {
  const twins = new Twins({ restore: () => undefined, archive: () => null, onFault: () => undefined });
  twins.watched = twins.build([testDrive({ id: 'a' }), testDrive({ id: 'b' })]);
  const tick = (driveId: string, nowMs: number) => twins.apply({ driveId, input: { type: 'tick', nowMs } });
  tick('a', 1000);
  tick('b', 1000);
  const made = snapshot(twins.watched, pino({ level: 'silent' }));
  tick('b', 2000);
  const { states } = await made;
  const clocks = [...states].map(([key, bytes]) => [key, (decodeState(Buffer.from(bytes)) as any).core.nowMs]);
  expect(Object.fromEntries(clocks)).toEqual({ 'twin:a': 1000, 'twin:b': 1000 });
  expect(twins.twin('b').save()).toMatchObject({ core: { nowMs: 2000 } });
});
