import { Rng } from '../model/rng.js';
import type { ScriptEvent } from '../model/script.js';
import { STANDS } from '../model/stands.js';

/** What the demo mill rolls. Both spindles of a stand draw the same random numbers, so they keep in step. */

export type Side = 'top' | 'bottom';

/** A spindle's torque over the mean of the two. */
export const SHARE = { top: 1.03, bottom: 0.97 };

const ROUGHING_RPM = STANDS.roughing.spec.startRpm;
const FINISHING_RPM = STANDS.finishing.spec.startRpm;

/** Steel grades, softest first, each with its rolling torque over that of the hardest. */
export const PRODUCTS = [
  { name: 'DC04', hardness: 0.82 },
  { name: 'S235JR', hardness: 0.87 },
  { name: 'S355MC', hardness: 0.93 },
  { name: 'DP600', hardness: 0.97 },
  { name: 'X70', hardness: 1 },
];
export type Product = (typeof PRODUCTS)[number];

export const ROUGHING_BITE = { torqueNm: 330e3, riseSeconds: 0.055 };
export const COLD_BITE = { torqueNm: 370e3, riseSeconds: 0.052 };
export const FINISHING_BITE = { torqueNm: 236e3, riseSeconds: 0.04 };
export const COBBLE = { torqueNm: 700e3, riseSeconds: 0.4 };

/** An ordinary pass of a product. */
export function biteOf(hardest: typeof COLD_BITE, product: Product, rng: Rng): typeof COLD_BITE {
  return { ...hardest, torqueNm: hardest.torqueNm * product.hardness * rng.between(0.96, 1.015) };
}

/** The products come in turn, for this many passes each. */
const PASSES_PER_PRODUCT = 7;

function productOf(pass: number): Product {
  return PRODUCTS[(2 + Math.floor(pass / PASSES_PER_PRODUCT)) % PRODUCTS.length]!;
}

const FIRST_COLD_PASS = 2;
/** Between the near-release threshold and the fatigue limit, so that it raises one alarm and no more. */
const SPIKE = { strip: 2, atSeconds: 30, readsNm: 430e3 };
const FIRST_COBBLED_STRIP = 3;
/** The passes of a stand that follow an incident are always calm. */
const CALM_PASSES = 25;

/** A reversing stand. Its third pass is a cold slab, as is one in about every ten minutes. */
export function* roughingScript(side: Side, seed: number): Generator<ScriptEvent> {
  const rng = new Rng(seed, 'roughing');
  let atSeconds = 1;
  let coldPass = FIRST_COLD_PASS;
  for (let pass = 0; ; pass++) {
    const cold = pass === coldPass;
    if (cold) coldPass += CALM_PASSES + Math.round(rng.between(0, 100));
    const { torqueNm, riseSeconds } = cold ? COLD_BITE : biteOf(ROUGHING_BITE, productOf(pass), rng);
    yield { atSeconds, type: 'product', name: productOf(pass).name };
    yield { atSeconds, type: 'bite', torqueNm: torqueNm * SHARE[side], riseSeconds };
    atSeconds += rng.between(3.5, 4.5);
    yield { atSeconds, type: 'tail-out', fallSeconds: 0.07 };
    yield { atSeconds: atSeconds + 0.5, type: 'speed', rpm: pass % 2 ? ROUGHING_RPM : -ROUGHING_RPM, rampSeconds: 2.5 };
    atSeconds += rng.between(4, 4.5);
  }
}

/**
 * A one-way stand. In its third strip the bottom gauge sends a spike. Its fourth cobbles on the top roll, and then one
 * in about every half hour on either roll.
 */
export function* finishingScript(side: Side, seed: number): Generator<ScriptEvent> {
  const rng = new Rng(seed, 'finishing');
  let atSeconds = 2;
  let cobbledStrip = FIRST_COBBLED_STRIP;
  for (let strip = 0; ; strip++) {
    const { torqueNm, riseSeconds } = biteOf(FINISHING_BITE, productOf(strip), rng);
    yield { atSeconds, type: 'product', name: productOf(strip).name };
    yield { atSeconds, type: 'bite', torqueNm: torqueNm * SHARE[side], riseSeconds };
    if (strip === SPIKE.strip && side === 'bottom')
      yield { atSeconds: SPIKE.atSeconds, type: 'spike', readsNm: SPIKE.readsNm };
    if (strip === cobbledStrip) {
      const jammed: Side = strip === FIRST_COBBLED_STRIP || rng.chance(0.5) ? 'top' : 'bottom';
      atSeconds = yield* cobbleAndRestoration(atSeconds + 5, side === jammed);
      cobbledStrip += CALM_PASSES + Math.round(rng.between(50, 200));
    } else {
      atSeconds += rng.between(7, 8.5);
      yield { atSeconds, type: 'tail-out', fallSeconds: 0.05 };
      atSeconds += rng.between(4, 5);
    }
  }
}

/** Gives the time at which the stand can roll again. A real crew needs several minutes. */
function* cobbleAndRestoration(atSeconds: number, jammed: boolean): Generator<ScriptEvent, number> {
  if (jammed) yield { atSeconds, type: 'cobble', ...COBBLE };
  yield { atSeconds: atSeconds + 1, type: 'tail-out', fallSeconds: 0.3 };
  yield { atSeconds: atSeconds + 1.5, type: 'speed', rpm: 0, rampSeconds: 3 };
  if (jammed) yield { atSeconds: atSeconds + 22, type: 'restoration', pump: 'power' };
  yield { atSeconds: atSeconds + 36, type: 'speed', rpm: FINISHING_RPM, rampSeconds: 3 };
  return atSeconds + 41;
}
