import { anyText, failingOnHang, longRun } from '@torquetwin/contracts/any-text.fixture.js';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sizeValuesSchema } from './size-values.js';

const SEEDED = { seed: 81, numRuns: 300, endOnFailure: true };

it('reads a case of the duty cycle with its parts in any order', () => {
  const whole = fc.integer({ min: 1, max: 89 });
  const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
  fc.assert(
    fc.property(
      whole,
      whole,
      whole,
      whole,
      order,
      fc.constantFrom('; ', ', ', ';'),
      (percent, kNm, rpm, deg, turns, mark) => {
        const parts = [`${percent} %`, `${kNm},5 kNm`, `${rpm} rpm`, `${deg} deg`];
        expect(sizeValuesSchema.parse({ case: turns.map((turn) => parts[turn]).join(mark) }).case).toEqual([
          { share: percent / 100, torqueNm: kNm * 1000 + 500, speedRpm: rpm, angleDeg: deg },
        ]);
      },
    ),
    SEEDED,
  );
});

it('answers any text for any option with a value or an issue at that option', () => {
  const option = fc.constantFrom(...Object.keys(sizeValuesSchema.shape));
  const pieces = [...'10.,; -%x'.split(''), 'e999', 'kNm', 'rpm', 'deg', 'S450'];
  const check = (name: string, text: string) => {
    const { data, error } = sizeValuesSchema.safeParse({ [name]: text });
    expect(error?.issues.map(({ path }) => path[0]) ?? Object.keys(data!)).toContain(name);
    expect(Object.values(data ?? {})).not.toContain(NaN);
  };
  fc.assert(fc.property(option, anyText(pieces), check), { ...SEEDED, numRuns: 1000 });
  fc.assert(fc.property(option, longRun(pieces, 60_000), failingOnHang(check)), { ...SEEDED, numRuns: 60 });
});
