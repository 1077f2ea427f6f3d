import type { MqttClient } from 'mqtt';

/**
 * Gives a function to call before each acknowledgement. Those of one turn of the event loop go out in one write,
 * since a write costs more than judging a block.
 */
export function ackBatcher(client: MqttClient): () => void {
  let isHolding = false;
  return () => {
    if (isHolding) return;
    isHolding = true;
    const { stream } = client;
    stream.cork();
    setImmediate(() => {
      isHolding = false;
      stream.uncork();
    });
    // Both ends hear each other. A ping's answer would wait behind a long backlog, and the link be taken for dead.
    client.reschedulePing();
  };
}
