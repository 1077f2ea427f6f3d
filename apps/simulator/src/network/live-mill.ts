import type { SimulatedDrive } from '../model/simulated-drive.js';
import type { Ports } from './addresses.js';
import { Broker } from './broker.js';
import { Pacer } from './pacer.js';
import { Plc } from './plc.js';

const TICK_MS = 10;

/** Drives in real time, on loopback. Time begins with the first MQTT subscriber, who so misses nothing. */
export class LiveMill {
  private readonly broker = new Broker();
  private readonly plc: Plc;
  private readonly pacer: Pacer;
  private ticker: NodeJS.Timeout | undefined;

  constructor(drives: SimulatedDrive[]) {
    this.plc = new Plc(drives);
    this.pacer = new Pacer(drives, this.plc, this.broker);
  }

  /** `onBegin` is called when time begins. */
  async start(wanted: Ports = { modbus: 0, mqtt: 0 }, onBegin?: () => void): Promise<Ports> {
    const modbus = await this.plc.start(wanted.modbus);
    const mqtt = await this.broker.start(wanted.mqtt, () => {
      if (!this.ticker) onBegin?.();
      this.ticker ??= setInterval(() => this.pacer.advanceTo(Date.now()), TICK_MS);
    });
    return { modbus, mqtt };
  }

  async stop(): Promise<void> {
    await Promise.all([this.plc.stop(), this.broker.stop()]);
    clearInterval(this.ticker);
  }
}
