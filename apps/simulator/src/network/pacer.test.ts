import { describe, expect, it } from 'vitest';
import { demoMill } from '../demo/demo-mill.js';
import { parseScenario } from '../scenario/read-scenario.js';
import { simulate } from '../scenario/scenario-script.js';
import { Pacer } from './pacer.js';

const START_MS = Date.parse('2026-03-01T08:00:00Z');

function blocksAfter(ticksMs: number[], drive = demoMill()[0]!) {
  const blocks: { atMs: number; values: number[] }[] = [];
  const publish = (topic: string, payload: string) => {
    if (!topic.endsWith('/torque')) return;
    const { t0, values } = JSON.parse(payload);
    blocks.push({ atMs: Date.parse(t0) - START_MS, values });
  };
  const ignore = () => undefined;
  const pacer = new Pacer([drive], { setUp: ignore }, { publish, setUp: ignore });
  for (const ms of ticksMs) pacer.advanceTo(START_MS + ms);
  return blocks;
}

describe('the pacer', () => {
  it('sends every sample once and none early, however late the ticks come', () => {
    const blocks = blocksAfter([0, 7, 130, 131, 2480]);
    expect(blocks.map(({ atMs }) => atMs)).toEqual(Array.from({ length: 24 }, (_, i) => 100 * i));
    const torque = new Float64Array(2400);
    demoMill()[0]!.run(torque);
    const errorsNm = blocks.flatMap(({ values }) => values).map((kNm, i) => Math.abs(1000 * kNm - torque[i]!));
    expect(Math.max(...errorsNm)).toBeLessThan(0.51);
  });

  it("sends a gateway's backlog behind newer blocks, whole and under its own time", () => {
    const drive = (events: string) => simulate(parseScenario(`duration: 1 s\nevents: [${events}]`, 'a.yaml').scenario);
    const blocks = blocksAfter([0, 1000], drive('{ at: 0.2 s, type: gateway-backlog, for: 0.3 s, delay: 0.2 s }'));
    expect(blocks.map(({ atMs }) => atMs)).toEqual([0, 100, 500, 600, 200, 300, 400, 700, 800, 900]);
    expect(blocks.toSorted((a, b) => a.atMs - b.atMs)).toEqual(blocksAfter([0, 1000], drive('')));
  });

  it.each([3_600_000, -3_600_000])('goes on under the new time when the clock jumps by %d ms', (jumpMs) => {
    const blocks = blocksAfter([0, 200, jumpMs, jumpMs + 200]);
    expect(blocks.map(({ atMs }) => atMs)).toEqual([0, 100, jumpMs, jumpMs + 100]);
  });
});
