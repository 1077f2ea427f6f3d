import { DeadlineError } from '../deadline.js';
import { linkCause } from '../link-cause.js';

/** How a request can fail. */
export type Failure =
  /** The unit is there, and will not give these addresses. */
  | 'refused'
  /** The unit is there, and asks for the request to come again later. */
  | 'busy'
  /** A gateway is there, and the unit behind it is not. */
  | 'absent'
  | 'silent'
  | 'garbled'
  /** The connection went while the request was out. */
  | 'lost'
  /** No connection could be made, so nothing was sent. */
  | 'unreachable';

export type Outcome = { type: 'data'; data: Buffer } | { type: Failure; cause: string };

/** The exception codes of the Modbus application protocol, section 7. */
const EXCEPTIONS: Record<number, [Failure, string]> = {
  1: ['refused', 'the device does not have this table; check `table`'],
  2: ['refused', 'the device has no such address; `address` counts from 0, `register` from 1'],
  3: ['refused', 'the device does not take a read of this length; check `type`'],
  4: ['refused', 'the device reports a failure of its own'],
  5: ['busy', 'the device is busy'],
  6: ['busy', 'the device is busy'],
  10: ['absent', 'the gateway has no path to this unit; check `unitId` and the routing of the gateway'],
  11: ['absent', 'the gateway is up, but this unit does not answer it; check its power, wiring and `unitId`'],
};

/** What a rejection by modbus-serial, or by our deadline, means. */
export function failureOf(error: unknown): Outcome {
  if (error instanceof DeadlineError) {
    return { type: 'silent', cause: `${error.message}; check the device, its cable and \`unitId\`` };
  }
  const { modbusCode, name } = Object(error) as { modbusCode?: number; name?: string };
  if (modbusCode !== undefined) {
    const [type, cause] = EXCEPTIONS[modbusCode] ?? ['refused', 'the device refuses the read'];
    return { type, cause: `${cause} (exception ${modbusCode})` };
  }
  if (name === 'PortNotOpenError') return { type: 'lost', cause: 'the connection is closed' };
  return {
    type: 'garbled',
    cause: `the reply is damaged (${linkCause(error)}); check the source's \`type\`, the line settings and the wiring`,
  };
}
