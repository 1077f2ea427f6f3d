import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import { Aedes } from 'aedes';
import { listen } from './listen.js';

/** An MQTT broker inside this process. */
export class Broker {
  private running: { aedes: Aedes; server: Server } | null = null;
  private readonly sockets = new Set<Socket>();
  private up = true;

  /** Gives the port. */
  async start(port: number, onSubscriber: () => void): Promise<number> {
    const aedes = await Aedes.createBroker();
    aedes.on('subscribe', onSubscriber);
    const server = createServer({ noDelay: true }, (socket) => {
      if (!this.up) return void socket.destroy();
      this.sockets.add(socket.on('close', () => this.sockets.delete(socket)));
      aedes.handle(socket);
    });
    this.running = { aedes, server };
    return listen(server, port);
  }

  /** While it is down, it drops every connection. */
  setUp(up: boolean): void {
    this.up = up;
    if (!up) for (const socket of this.sockets) socket.destroy();
  }

  async stop(): Promise<void> {
    if (!this.running) return;
    const { aedes, server } = this.running;
    this.running = null;
    await Promise.all([once(server.close(), 'close'), new Promise<void>((resolve) => aedes.close(resolve))]);
  }

  /** At QoS 0, so that nothing piles up in memory for a subscriber that has left. */
  publish(topic: string, payload: string, retain = false): void {
    this.running?.aedes.publish({ cmd: 'publish', topic, payload, qos: 0, retain, dup: false }, (error) => {
      if (error) console.error(`The simulated mill could not publish to ${topic}: ${error.message}`);
    });
  }
}
