import fc from 'fast-check';
import { expect, it } from 'vitest';
import { planReads, splitRead, type Extent } from './read-plan.js';

const holding = (address: number, count = 1): Extent => ({ table: 'holding', address, count });
const spans = (reads: Extent[] | null) => reads?.map(({ address, count }) => [address, count]);

it('merges across a gap up to the setting', () => {
  const parts = [holding(0, 2), holding(6), holding(12)];
  expect(spans(planReads(parts, { maxGap: 3, maxRegisters: 125 }))).toEqual([
    [0, 2],
    [6, 1],
    [12, 1],
  ]);
  expect(spans(planReads(parts, { maxGap: 4, maxRegisters: 125 }))).toEqual([
    [0, 7],
    [12, 1],
  ]);
});

it('keeps to 125 registers and 2000 bits, and cuts no value', () => {
  const limits = { maxGap: 125, maxRegisters: 125 };
  const floats = Array.from({ length: 100 }, (_, i) => holding(2 * i, 2));
  expect(spans(planReads(floats, limits))).toEqual([
    [0, 124],
    [124, 76],
  ]);
  const coils = [0, 1999, 2000].map((address): Extent => ({ table: 'coil', address, count: 1 }));
  expect(spans(planReads(coils, limits))).toEqual([
    [0, 2000],
    [2000, 1],
  ]);
});

it('splits at the widest gap', () => {
  const limits = { maxGap: 8, maxRegisters: 125 };
  const [read] = planReads([holding(0), holding(1), holding(3), holding(4), holding(9)], limits);
  expect(spans(splitRead(read!, limits))).toEqual([
    [0, 5],
    [9, 1],
  ]);
});

it('holds every part whole in exactly one request, before and after a split', () => {
  const part = fc.record({
    table: fc.constantFrom('holding', 'input'),
    address: fc.nat(400),
    count: fc.constantFrom(1, 2, 4),
  });
  const limits = fc.record({ maxGap: fc.nat(40), maxRegisters: fc.integer({ min: 4, max: 125 }) });
  for (const [parts, limit] of fc.sample(fc.tuple(fc.array(part, { maxLength: 60, size: 'max' }), limits), {
    seed: 125,
    numRuns: 200,
  })) {
    const planned = planReads(parts, limit);
    for (const reads of [planned, planned.flatMap((read) => splitRead(read, limit) ?? read)]) {
      const held = reads.flatMap((read) =>
        read.parts.filter(
          ({ table, address, count }) =>
            table === read.table && address >= read.address && address + count <= read.address + read.count,
        ),
      );
      expect([held.length, new Set(held).size]).toEqual([parts.length, parts.length]);
      expect(reads.filter(({ count }) => count > limit.maxRegisters)).toEqual([]);
    }
  }
});
