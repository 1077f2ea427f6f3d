// Shared by the scenario tests and the detection benchmark, so it is JavaScript and runs the built code.
import { scenarioScript, simulate } from '../../dist/apps/simulator/src/scenario/scenario-script.js';
import { Gateway } from '../../dist/apps/simulator/src/network/gateway.js';
import { plantSections } from '../../dist/apps/simulator/src/network/plant-sections.js';
import { parsePlant } from '../../dist/libs/sources/src/plant-file.js';
import { SignalHistory } from '../../dist/libs/samples/src/signal-history.js';
import { DriveTwin } from '../../dist/libs/twin/src/drive-twin.js';

const T0 = Date.UTC(2026, 2, 2, 6);
const TICK_MS = 200;
const KEPT_MS = 125_000;

export function runScenario(scenario, link) {
  const truePasses = [];
  for (const { type, atSeconds } of scenarioScript(scenario)) {
    if (atSeconds >= scenario.durationSeconds) break;
    if (type === 'bite') truePasses.push({ startSeconds: atSeconds, endSeconds: Infinity });
    if (type === 'tail-out') truePasses.at(-1).endSeconds = atSeconds;
  }
  return { ...runDrive(scenario.drive, simulate(scenario), scenario.durationSeconds, link), truePasses };
}

/**
 * Runs a simulated drive through a twin in virtual time, as the daemon would get it: torque in stamped blocks that come
 * `lagMs` after their end, and pressure and speed as polls with no stamp. Times in the result are seconds of the scenario.
 */
export function runDrive(described, mill, seconds, { pollMs = 50, blockMs = 100, lagMs = 0 } = {}) {
  const sections = plantSections([described], { modbus: 5020, mqtt: 1883 });
  const [drive] = parsePlant(sections, 'scenario-plant.yaml').plant.drives;
  const history = new SignalHistory();
  const twin = new DriveTwin(drive, history);
  const gateway = new Gateway(mill);
  const [faults, limiterStates] = [new Map(), []];
  const [alarms, releases, passes, trueReleases] = [[], new Map(), new Map(), []];
  const apply = (input) => {
    for (const output of twin.apply(input)) {
      if (output.type === 'release') releases.set(output.release.id, output.release);
      else if (output.type === 'pass') passes.set(output.pass.startAt, output.pass);
      else if (output.type === 'sensor-fault') faults.set(`${output.fault.kind} ${output.fault.startAt}`, output.fault);
      else if (output.type === 'condition') follow(alarms, output.condition);
    }
  };

  apply({ type: 'start', nowMs: T0 });
  let block = new Float64Array(blockMs);
  const underWay = [];
  for (let ms = 10; ms <= seconds * 1000; ms += 10) {
    const nowMs = T0 + ms;
    const filled = (ms - 10) % blockMs;
    mill.run(block.subarray(filled, filled + 10));
    if (mill.line.limiter.releases > trueReleases.length) trueReleases.push(ms / 1000);
    if (ms % blockMs === 0) {
      const sent = gateway.forward({ signal: 'torque', t0Ms: nowMs - blockMs, periodMs: 1, values: block });
      if (mill.isUp('mqtt')) underWay.push(...sent.map((one) => ({ ...one, receivedAtMs: nowMs + lagMs })));
      block = new Float64Array(blockMs);
    }
    if (ms % pollMs === 0 && mill.isUp('modbus')) {
      for (const [signal, value] of [
        ['pressure', mill.readPressureMPa()],
        ['speed', mill.readSpeedRpm()],
      ]) {
        const values = Float64Array.of(value);
        apply({
          type: 'samples',
          block: { signal, t0Ms: nowMs, periodMs: pollMs, values, clock: 'arrival', receivedAtMs: nowMs },
        });
      }
    }
    while (underWay[0]?.receivedAtMs <= nowMs)
      apply({ type: 'samples', block: { ...underWay.shift(), clock: 'device' } });
    if (ms % TICK_MS === 0) {
      apply({ type: 'tick', nowMs });
      const { state } = twin.limiter.state();
      if (state !== limiterStates.at(-1)?.state) limiterStates.push({ state, oilMPa: mill.line.limiter.pressureMPa });
    }
    if (ms % 10_000 === 0) history.trim(KEPT_MS);
  }
  return {
    alarms,
    releases: [...releases.values()].map((release) => ({ ...release, atSeconds: secondsOf(release.at) })),
    passes: [...passes.values()].map(withSeconds),
    sensorFaults: [...faults.values()].map(withSeconds),
    limiterStates,
    trueReleases,
    state: twin.state(),
  };
}

const secondsOf = (time) => (Date.parse(time) - T0) / 1000;
const withSeconds = (span) => {
  const startSeconds = secondsOf(span.startAt);
  return {
    ...span,
    startSeconds,
    endSeconds: span.endAt ? secondsOf(span.endAt) : startSeconds + span.durationSeconds,
  };
};

function follow(alarms, { kind, active, atMs, message, late = false }) {
  const open = alarms.find((alarm) => alarm.kind === kind && alarm.clearedSeconds === null);
  const seconds = (atMs - T0) / 1000;
  if (active && !open) alarms.push({ kind, raisedSeconds: seconds, clearedSeconds: null, message, late });
  if (open) Object.assign(open, { message: message || open.message, clearedSeconds: active ? null : seconds });
}
