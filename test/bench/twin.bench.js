// The processor time of the twin alone, with no source and no storage, and of saving its state.
import { serialize } from 'node:v8';
import { SignalHistory } from '../../dist/libs/samples/src/signal-history.js';
import { DriveTwin } from '../../dist/libs/twin/src/drive-twin.js';
import { benchDrive } from './bench-drive.js';
import { cpuSeconds } from './mill-torque.js';
import { millTorque } from './rig/signal.js';

const START_MS = Date.UTC(2026, 0, 1);
const TICK_MS = 200;
const KEPT_MS = 5000;
/** The first round warms the compiler up, and the best of the others counts. */
const ROUNDS = 4;
const ROUND_SECONDS = 10;

function measure(name, { drives, rateHz, blockSamples }) {
  const torque = Float64Array.from(millTorque(rateHz), (kNm) => kNm * 1000);
  const periodMs = 1000 / rateHz;
  const blockMs = blockSamples * periodMs;
  const drive = benchDrive();
  const histories = Array.from({ length: drives }, () => new SignalHistory());
  const twins = histories.map((history) => new DriveTwin(drive, history));
  for (const twin of twins) twin.apply({ type: 'start', nowMs: START_MS });
  let elapsedMs = 0;

  function runSecond() {
    for (const endMs = elapsedMs + 1000; elapsedMs < endMs; elapsedMs += blockMs) {
      const first = Math.round(elapsedMs / periodMs) % torque.length;
      const values = torque.subarray(first, first + blockSamples);
      const t0Ms = START_MS + elapsedMs;
      const nowMs = t0Ms + blockMs;
      for (const twin of twins) {
        const block = { signal: 'torque', t0Ms, periodMs, values, clock: 'device', receivedAtMs: nowMs };
        twin.apply({ type: 'samples', block });
        if (nowMs % TICK_MS === 0) twin.apply({ type: 'tick', nowMs });
      }
    }
    for (const history of histories) history.trim(KEPT_MS);
  }

  const rounds = Array.from({ length: ROUNDS }, () => {
    const round = { apply: 0, save: 0, bytes: 0 };
    for (let second = 0; second < ROUND_SECONDS; second++) {
      round.apply += cpuSeconds(runSecond).seconds;
      const saving = cpuSeconds(() => twins.reduce((sum, twin) => sum + serialize(twin.save()).length, 0));
      round.save += saving.seconds;
      round.bytes += saving.result;
    }
    return round;
  });
  const best = (key) => Math.min(...rounds.slice(1).map((round) => round[key])) / ROUND_SECONDS / drives;
  console.log(
    `${name}: ${(rateHz / best('apply') / 1e6).toFixed(1)} M samples/s, ${(best('apply') * drives).toFixed(3)} cores; ` +
      `a state has ${Math.round(best('bytes'))} bytes and takes ${Math.round(best('save') * 1e6)} µs to serialise`,
  );
}

measure('400 drives at 1 kHz in blocks of 100', { drives: 400, rateHz: 1000, blockSamples: 100 });
measure('100 drives at 10 kHz in blocks of 1000', { drives: 100, rateHz: 10_000, blockSamples: 1000 });
