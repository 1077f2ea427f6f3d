import type { ServerEvents } from '@torquetwin/contracts/socket.js';
import type { Socket } from 'socket.io';

/** Events that are encoded once for any number of clients. `emit` would encode them again for each slice of these. */
export interface EncodedEvents {
  /** Socket.IO packets of type 2, EVENT. */
  packets: string[];
  /** The same as WebSocket frames, end to end. */
  frames: Buffer;
}

export type JsonEvent = [name: keyof ServerEvents, json: string];

export function encodeEvents(events: JsonEvent[]): EncodedEvents {
  const packets = events.map(([name, json]) => `2["${name}",${json}]`);
  // 4 is the packet type MESSAGE of Engine.IO.
  const payloads = packets.map((packet) => Buffer.from(`4${packet}`));
  return { packets, frames: Buffer.concat(payloads.flatMap((payload) => [textFrameHeader(payload.length), payload])) };
}

export const NO_EVENTS = encodeEvents([]);

/** Over a WebSocket this is one system call, however many events there are. */
export function sendEvents({ conn }: Pick<Socket, 'conn'>, first: EncodedEvents, second: EncodedEvents): void {
  const packets = [...first.packets, ...second.packets];
  if (conn.transport.name !== 'websocket') {
    for (const packet of packets) conn.write(packet);
  } else if (packets.length > 0) {
    // Engine.IO writes the two buffers of this option in place of the packet. Socket.IO broadcasts in the same way.
    conn.write(packets[0], { compress: false, wsPreEncodedFrame: [first.frames, second.frames] } as object);
  }
}

/** RFC 6455, 5.2: a final text frame with no mask. */
function textFrameHeader(length: number): Buffer {
  if (length < 126) return Buffer.from([0x81, length]);
  if (length < 65_536) return Buffer.from([0x81, 126, length >> 8, length]);
  return Buffer.from([0x81, 127, 0, 0, 0, 0, length >> 24, length >> 16, length >> 8, length]);
}
