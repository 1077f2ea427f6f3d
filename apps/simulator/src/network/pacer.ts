import { STEP_HZ } from '../model/drive-line.js';
import type { MotorReadings, SimulatedDrive } from '../model/simulated-drive.js';
import { topicOf } from './addresses.js';
import type { Broker } from './broker.js';
import { Gateway } from './gateway.js';
import type { Plc } from './plc.js';

const BLOCK_STEPS = 100;
const STEP_MS = 1000 / STEP_HZ;
/** Further from the clock than this, the computer has slept or its clock was set. */
const MAX_CATCH_UP_MS = 10_000;

/** Runs drives up to the time that it is told, and publishes their fast signals. */
export class Pacer {
  private readonly blocks: { torqueNm: Float64Array; motor: MotorReadings; product: string | null }[];
  /** A message is the topics and payloads of one block's time. */
  private readonly gateways: Gateway<[topic: string, payload: string][]>[];
  private filled = 0;
  private blockStartMs: number | null = null;

  constructor(
    private readonly drives: SimulatedDrive[],
    private readonly plc: Pick<Plc, 'setUp'>,
    private readonly broker: Pick<Broker, 'publish' | 'setUp'>,
  ) {
    const block = (): Float64Array => new Float64Array(BLOCK_STEPS);
    this.blocks = drives.map(() => ({ torqueNm: block(), motor: { torqueNm: block(), rpm: block() }, product: null }));
    this.gateways = drives.map((drive) => new Gateway(drive));
  }

  advanceTo(nowMs: number): void {
    const onTimeStartMs = nowMs - this.filled * STEP_MS;
    const behindMs = onTimeStartMs - (this.blockStartMs ?? -Infinity);
    // After a jump the mill goes on from where it was, under the new time.
    if (this.blockStartMs === null || behindMs < 0 || behindMs > MAX_CATCH_UP_MS) this.blockStartMs = onTimeStartMs;

    for (let due = Math.floor((onTimeStartMs - this.blockStartMs) / STEP_MS); due > 0;) {
      const steps = Math.min(due, BLOCK_STEPS - this.filled);
      const next = (block: Float64Array): Float64Array => block.subarray(this.filled, this.filled + steps);
      this.drives.forEach((drive, i) => {
        const { torqueNm, motor } = this.blocks[i]!;
        drive.run(next(torqueNm), { torqueNm: next(motor.torqueNm), rpm: next(motor.rpm) });
      });
      due -= steps;
      this.filled += steps;
      if (this.filled === BLOCK_STEPS) {
        this.publishBlocks(this.blockStartMs);
        this.blockStartMs += BLOCK_STEPS * STEP_MS;
        this.filled = 0;
      }
    }
    this.plc.setUp(this.drives.every((drive) => drive.isUp('modbus')));
    this.broker.setUp(this.drives.every((drive) => drive.isUp('mqtt')));
  }

  private publishBlocks(startMs: number): void {
    const t0 = new Date(startMs).toISOString();
    this.drives.forEach((drive, i) => {
      const block = this.blocks[i]!;
      const { id, hasGauge } = drive.spec;
      const encode = (
        signal: Parameters<typeof topicOf>[1],
        samples: Float64Array,
        perUnit: number,
      ): [string, string] => {
        const values = Array.from(samples, (sample) => Math.round((1000 * sample) / perUnit) / 1000);
        return [topicOf(id, signal), JSON.stringify({ t0, rateHz: STEP_HZ, values })];
      };
      if (drive.product !== block.product) {
        this.broker.publish(topicOf(id, 'product'), JSON.stringify(drive.product), true);
        block.product = drive.product;
      }
      const newest = hasGauge
        ? [encode('torque', block.torqueNm, 1000)]
        : [encode('motorSpeed', block.motor.rpm, 1), encode('motorTorque', block.motor.torqueNm, 1000)];
      for (const [topic, payload] of this.gateways[i]!.forward(newest).flat()) this.broker.publish(topic, payload);
    });
  }
}
