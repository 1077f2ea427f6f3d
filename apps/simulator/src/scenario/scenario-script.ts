import { Rng } from '../model/rng.js';
import { PUMP_SECONDS, TOP_UP_SECONDS } from '../model/pumping.js';
import type { ScriptEvent } from '../model/script.js';
import { SimulatedDrive } from '../model/simulated-drive.js';
import type { Interruption, Scenario } from './scenario.js';

const FIRST_BITE_SECONDS = 2;
/** From the end of a pass to a change of speed, and from that to the next bite. */
const PAUSE_SECONDS = 0.5;
const RAMP_SECONDS = 2.5;
/** Work at a standstill starts at least so long after the stop begins, and ends so long before the stand starts. */
const WORK_MARGIN_SECONDS = { before: 7, after: 3 };
/** An operator opens the rolls so long after a jam. */
const REACTION_SECONDS = 1;
const PASSES_PER_PRODUCT = 5;

export const MIN_REVERSAL_SECONDS = RAMP_SECONDS + 2 * PAUSE_SECONDS;

type Stop = Exclude<Interruption, { type: 'cold-slab' }>;

/** The shortest downtime in which the stand comes to rest and the work is done. */
export function minDownSeconds(stop: Stop): number {
  return Math.ceil(WORK_MARGIN_SECONDS.before + workOf(stop).seconds + WORK_MARGIN_SECONDS.after);
}

export function simulate(scenario: Scenario): SimulatedDrive {
  return new SimulatedDrive(scenario.drive.spec, scenarioScript(scenario), scenario.seed);
}

/** Endless: after its last event the stand goes on rolling. */
export function* scenarioScript(scenario: Scenario): Generator<ScriptEvent> {
  const faults = [...scenario.faults];
  for (const event of passes(scenario)) {
    while (faults[0] && faults[0].atSeconds <= event.atSeconds) yield faults.shift()!;
    yield event;
  }
}

function* passes({ rolling, interruptions, seed, drive }: Scenario): Generator<ScriptEvent> {
  const rng = new Rng(seed, 'rolling');
  const varied = (value: number): number => value * rng.between(1 - rolling.spread, 1 + rolling.spread);
  const waiting = [...interruptions];
  const due = <Type extends Interruption['type']>(bySeconds: number, ...types: Type[]): Due<Type> => {
    const index = waiting.findIndex(({ type, atSeconds }) => atSeconds <= bySeconds && types.includes(type as Type));
    return (index < 0 ? undefined : waiting.splice(index, 1)[0]) as Due<Type>;
  };
  let rpm = drive.spec.startRpm;
  let atSeconds = FIRST_BITE_SECONDS;
  for (let pass = 0; ; pass++) {
    for (let stop; (stop = due(atSeconds, 'stop', 'restoration', 'top-up', 'shunt-check'));) {
      atSeconds = yield* standstill(atSeconds, stop, rpm);
    }
    const name = rolling.products[Math.floor(pass / PASSES_PER_PRODUCT) % rolling.products.length];
    if (name !== undefined) yield { atSeconds, type: 'product', name };
    const planned = rolling.schedule[pass % rolling.schedule.length]!;
    const usual = { torqueNm: varied(planned.torqueNm), riseSeconds: rolling.riseSeconds };
    const { torqueNm, riseSeconds } = due(atSeconds, 'cold-slab') ?? usual;
    yield { atSeconds, type: 'bite', torqueNm, riseSeconds, opensBacklash: rolling.opensBacklash };

    const endSeconds = atSeconds + varied(planned.lengthSeconds);
    const jam = due(endSeconds, 'cobble', 'tube-failure');
    if (jam) {
      atSeconds = jam.atSeconds > atSeconds ? jam.atSeconds : (atSeconds + endSeconds) / 2;
      yield { ...jam, atSeconds };
      atSeconds += REACTION_SECONDS + (jam.type === 'cobble' ? jam.riseSeconds : 0);
      yield { atSeconds, type: 'tail-out', fallSeconds: 0.3 };
      atSeconds = yield* standstill(atSeconds + PAUSE_SECONDS, jam, rpm);
      continue;
    }
    yield { atSeconds: endSeconds, type: 'tail-out', fallSeconds: rolling.fallSeconds };
    if (rolling.reversing) {
      rpm = -rpm;
      yield { atSeconds: endSeconds + PAUSE_SECONDS, type: 'speed', rpm, rampSeconds: RAMP_SECONDS };
    }
    atSeconds = endSeconds + Math.max(varied(rolling.pauseSeconds), rolling.reversing ? MIN_REVERSAL_SECONDS : 0);
  }
}

type Due<Type> = (Interruption & { type: Type }) | undefined;

/** Gives the time of the next bite. */
function* standstill(atSeconds: number, stop: Stop, rpm: number): Generator<ScriptEvent, number> {
  const startSeconds = atSeconds + stop.downSeconds;
  const work = workOf(stop);
  yield { atSeconds, type: 'speed', rpm: 0, rampSeconds: RAMP_SECONDS };
  if (work.begin) yield work.begin(startSeconds - WORK_MARGIN_SECONDS.after - work.seconds);
  yield { atSeconds: startSeconds, type: 'speed', rpm, rampSeconds: RAMP_SECONDS };
  return startSeconds + RAMP_SECONDS + FIRST_BITE_SECONDS;
}

/** What is done while the stand is at rest. */
function workOf(stop: Stop): { seconds: number; begin?: (atSeconds: number) => ScriptEvent } {
  switch (stop.type) {
    case 'stop':
      return { seconds: 0 };
    case 'top-up':
      return { seconds: TOP_UP_SECONDS, begin: (atSeconds) => ({ atSeconds, type: 'top-up' }) };
    case 'shunt-check': {
      const { addsNm, forSeconds } = stop;
      return { seconds: forSeconds, begin: (atSeconds) => ({ atSeconds, type: 'shunt', addsNm, forSeconds }) };
    }
    default: {
      const { pump } = stop;
      return { seconds: PUMP_SECONDS[pump], begin: (atSeconds) => ({ atSeconds, type: 'restoration', pump }) };
    }
  }
}
