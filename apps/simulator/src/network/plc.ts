import { once } from 'node:events';
import { createServer } from 'node:net';
import { ServerTCP } from 'modbus-serial';
import type { SimulatedDrive } from '../model/simulated-drive.js';
import { HOST, pressureAddress, REGISTERS_PER_DRIVE, RPM_PER_COUNT, speedAddress, UNIT_ID } from './addresses.js';
import { listen } from './listen.js';

const ILLEGAL_DATA_ADDRESS = 2;
/** For a request that comes before its connection is dropped. */
const GATEWAY_TARGET_SILENT = 11;
const PORT_ATTEMPTS = 5;

/** A Modbus TCP server with each drive's pressure and speed. */
export class Plc {
  private readonly registers: Buffer;
  private server: ServerTCP | null = null;
  private up = true;

  constructor(private readonly drives: Pick<SimulatedDrive, 'readPressureMPa' | 'readSpeedRpm'>[]) {
    this.registers = Buffer.alloc(2 * REGISTERS_PER_DRIVE * drives.length);
  }

  /** Gives the port. */
  async start(wantedPort: number): Promise<number> {
    // ServerTCP takes port 0 for 502. So a free port is found first, and another program may take it in between.
    for (let attempt = 1; ; attempt++) {
      const probe = createServer();
      const port = await listen(probe, wantedPort);
      await once(probe.close(), 'close');
      try {
        this.server = await this.listen(port);
        return port;
      } catch (error) {
        if (attempt === PORT_ATTEMPTS) throw error;
      }
    }
  }

  async stop(): Promise<void> {
    const server = this.server;
    this.server = null;
    if (server) await new Promise((resolve) => server.close(resolve));
  }

  /** While it is down, it drops every connection. */
  setUp(up: boolean): void {
    this.up = up;
    if (!up) for (const socket of this.server?.socks.keys() ?? []) socket.destroy();
  }

  /** Each poll takes a reading of its own, so one bad reading reaches exactly one poll. A float's high word takes it. */
  private readRegister(address: number): number {
    const index = Math.floor(address / REGISTERS_PER_DRIVE);
    const drive = this.drives[index];
    if (!drive) throw Object.assign(new Error(`No register ${address}`), { modbusErrorCode: ILLEGAL_DATA_ADDRESS });
    if (address === pressureAddress(index)) this.registers.writeFloatBE(drive.readPressureMPa(), 2 * address);
    if (address === speedAddress(index)) {
      this.registers.writeInt16BE(Math.round(drive.readSpeedRpm() / RPM_PER_COUNT), 2 * address);
    }
    return this.registers.readUInt16BE(2 * address);
  }

  private listen(port: number): Promise<ServerTCP> {
    // A request's registers are all read in one turn of the event loop, so the halves of a float belong together.
    const getHoldingRegister = (address: number): number => {
      if (!this.up) throw Object.assign(new Error('The link is down'), { modbusErrorCode: GATEWAY_TARGET_SILENT });
      return this.readRegister(address);
    };
    return new Promise((resolve, reject) => {
      const server = new ServerTCP({ getHoldingRegister }, { host: HOST, port, unitID: UNIT_ID });
      server.on('initialized', () => resolve(server));
      server.on('serverError', reject);
    });
  }
}
