// The fatigue counter, with damage and matrix, against a plain loop that sums the same samples.
import { FatigueCounter } from '../../dist/libs/fatigue/src/index.js';
import { cpuSeconds, LEVEL_NM, millTorque } from './mill-torque.js';

const SAMPLES = 10_000_000;
const ROUNDS = 9;

function sum(samples) {
  let total = 0;
  for (let at = 0; at < samples.length; at++) total += samples[at];
  return total;
}

function count(samples, gateNm) {
  const counter = new FatigueCounter({ fatigueLimitNm: 450e3, gateNm });
  counter.push(samples);
  return { damage: counter.damage, cycles: counter.cycles, cells: counter.matrix().length };
}

function spanOf(samples) {
  return samples.reduce((a, b) => Math.max(a, b)) - samples.reduce((a, b) => Math.min(a, b));
}

function measure(name, samples, gateNm = 0.01 * spanOf(samples)) {
  const rounds = Array.from({ length: ROUNDS }, () => [
    cpuSeconds(() => sum(samples)),
    cpuSeconds(() => count(samples, gateNm)),
  ]);
  const [plain, counter] = [0, 1].map((side) => Math.min(...rounds.map((round) => round[side].seconds)));
  const { cycles, cells } = rounds[0][1].result;
  const speed = (seconds) => `${Math.round(SAMPLES / seconds / 1e6)} M samples/s`;
  console.log(`${name}: counter ${speed(counter)}, plain sum ${speed(plain)}, ${cycles} cycles in ${cells} cells`);
  return (plain / counter).toFixed(3);
}

const noisy = millTorque(SAMPLES, 0.01 * LEVEL_NM);
console.log(`  ratio ${measure('noise 1 % of the rolling torque, gate 1 % of the span', noisy)}`);
console.log(`  ratio ${measure('the same with a gate of 1 % of the fatigue limit', noisy, 4500)}`);
const worstNoiseNm = 0.01 * spanOf(millTorque(SAMPLES, 0));
console.log(`  ratio ${measure('noise as large as the gate', millTorque(SAMPLES, worstNoiseNm))}`);
