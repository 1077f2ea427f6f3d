import { isIPv6 } from 'node:net';
import { section, type ConfigNode, type Fields, type Misplaced } from '@torquetwin/plant/reading/config-node.js';
import { choice, hostName, integer, milliseconds, text } from '@torquetwin/plant/reading/values.js';
import { z } from 'zod';
import { locationShape, MAX_REGISTERS, resolveLocation, unitIdValue, type ModbusLocation } from './address.js';

/** A register or bit that the program of a PLC keeps changing while it runs. */
export interface HeartbeatSettings extends ModbusLocation {
  unitId: number;
  timeoutMs: number;
}

export interface PollSettings {
  unitId: number;
  pollEveryMs: number;
  timeoutMs: number;
  /** Unused registers that a merged read may reach across. */
  maxGap: number;
  maxRegisters: number;
  requestPauseMs: number;
  connectPauseMs: number;
  heartbeats: HeartbeatSettings[];
}

export type ModbusSourceSettings = { id: string } & PollSettings &
  (
    | { type: 'modbus-tcp' | 'modbus-rtu-over-tcp'; host: string; port: number }
    | { type: 'modbus-rtu'; path: string; baudRate: number; parity: 'none' | 'even' | 'odd'; stopBits: 1 | 2 }
  );

const HEARTBEAT_TIMEOUT_MS = 3000;

const heartbeatSchema = z.strictObject({
  ...locationShape,
  unitId: unitIdValue.optional().describe("The unit that it vouches for, where it is not the source's."),
  timeout: milliseconds({ above: 0 })
    .optional()
    .describe('The time with no change after which the PLC counts as stopped. Without it: 3 s, or three polls.'),
});

const pollingShape = {
  unitId: unitIdValue.prefault(1).describe('The unit (slave) id of signals that name none.'),
  pollEvery: milliseconds({ min: 1 }).prefault('100 ms').describe('The time from one poll to the next.'),
  timeout: milliseconds({ min: 1 }).prefault('1 s').describe('How long to wait for a reply.'),
  maxGap: integer({ min: 0, max: MAX_REGISTERS })
    .prefault(8)
    .describe('Signals with up to this many unused registers between them are read in one request.'),
  maxRegisters: integer({ min: 4, max: MAX_REGISTERS })
    .prefault(MAX_REGISTERS)
    .describe('The most registers in one request.'),
  requestPause: milliseconds({ min: 0 }).prefault('0 ms').describe('The least time from a reply to the next request.'),
  connectPause: milliseconds({ min: 0 })
    .prefault('0 ms')
    .describe('The wait between connecting and the first request.'),
  heartbeat: section(
    z.union([heartbeatSchema, z.array(heartbeatSchema)]),
    'A register or bit that changes while the PLC runs; or a list, with one for each unit.',
  ),
};

export const modbusNetworkSchema = z.strictObject({
  type: choice(['modbus-tcp', 'modbus-rtu-over-tcp']).describe('The kind of link.'),
  host: hostName().describe('The name or IP address of the PLC or gateway.'),
  port: integer({ min: 1, max: 65_535 }).prefault(502).describe('Its TCP port.'),
  ...pollingShape,
});

export const modbusSerialSchema = z.strictObject({
  type: choice(['modbus-rtu']).describe('The kind of link.'),
  path: text().describe('The serial port, such as /dev/ttyUSB0 or COM3.'),
  // The defaults are those of the Modbus serial line specification.
  baudRate: integer({ min: 50 }).prefault(19_200).describe('The speed of the line in bit/s.'),
  parity: choice(['none', 'even', 'odd']).prefault('even').describe('The parity of the line.'),
  stopBits: integer({ min: 1, max: 2 }).prefault(1).describe('The stop bits of the line.'),
  ...pollingShape,
});

export function addressOf(settings: ModbusSourceSettings): string {
  if (settings.type === 'modbus-rtu') return settings.path;
  return `${isIPv6(settings.host) ? `[${settings.host}]` : settings.host}:${settings.port}`;
}

export function readModbusNetworkSource(
  node: ConfigNode,
  id: string,
  misplaced: Misplaced,
): ModbusSourceSettings | null {
  const fields = node.read(modbusNetworkSchema, misplaced);
  const { type, host, port } = fields;
  const polling = resolvePolling(node, fields);
  return type === undefined || host === undefined ? null : { id, type, host, port, ...polling };
}

export function readModbusSerialSource(
  node: ConfigNode,
  id: string,
  misplaced: Misplaced,
): ModbusSourceSettings | null {
  const fields = node.read(modbusSerialSchema, misplaced);
  const { path, baudRate, parity, stopBits } = fields;
  const polling = resolvePolling(node, fields);
  if (path === undefined) return null;
  const isWindowsPort = /^(\\\\\.\\)?COM\d+$/i.test(path);
  const port = isWindowsPort ? path : node.resolvePath(path);
  return { id, type: 'modbus-rtu', path: port, baudRate, parity, stopBits: stopBits === 2 ? 2 : 1, ...polling };
}

function resolvePolling(node: ConfigNode, fields: Fields<typeof pollingShape>): PollSettings {
  const { unitId, pollEvery, timeout, maxGap, maxRegisters, requestPause, connectPause } = fields;
  return {
    unitId,
    pollEveryMs: pollEvery,
    timeoutMs: timeout,
    maxGap,
    maxRegisters,
    requestPauseMs: requestPause,
    connectPauseMs: connectPause,
    heartbeats: readHeartbeats(node.at('heartbeat'), unitId, pollEvery),
  };
}

function readHeartbeats(node: ConfigNode, sourceUnitId: number, pollEveryMs: number): HeartbeatSettings[] {
  const heartbeats: HeartbeatSettings[] = [];
  for (const item of node.keys.length > 0 || node.written ? [node] : node.items()) {
    if (!item.isSection()) continue;
    const fields = item.read(heartbeatSchema);
    const { unitId = sourceUnitId, timeout = Math.max(HEARTBEAT_TIMEOUT_MS, 3 * pollEveryMs) } = fields;
    const location = resolveLocation(item, fields);
    if (timeout < 2 * pollEveryMs) {
      item
        .at('timeout')
        .error('A running PLC would be taken for stopped', "Make it at least twice the source's pollEvery");
    }
    if (heartbeats.some((other) => other.unitId === unitId)) {
      item.error(`Unit ${unitId} has a heartbeat already`, 'Give each heartbeat its own unitId');
    }
    if (location) heartbeats.push({ ...location, unitId, timeoutMs: timeout });
  }
  return heartbeats;
}
