import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { english } from '@torquetwin/messages/message.js';
import { interval, Subscription } from 'rxjs';
import type { Server, Socket } from 'socket.io';
import { Runtime } from '../runtime/runtime.js';
import { Callers, type Caller } from './callers.js';
import { RequestChecks } from './request-checks.js';

/** A command revokes from another process, and a session runs out by itself, so open sockets are looked at again. */
const RECHECK_EVERY_MS = 1000;

@Injectable()
export class SocketAccess implements OnModuleDestroy {
  private readonly rechecks = new Subscription();
  private readonly identified = new WeakSet<Socket>();

  constructor(
    private readonly runtime: Runtime,
    private readonly callers: Callers,
    private readonly checks: RequestChecks,
  ) {}

  /** Call it before the server listens. */
  protect(io: Server): void {
    io.engine.opts.allowRequest = (request, callback) => {
      // `j` asks for JSONP, which any page can load as a script, with no Origin.
      const jsonp = URL.parse(request.url ?? '', 'http://localhost')?.searchParams.has('j') ?? true;
      const foreign = this.checks.refusal(request);
      const refusal = jsonp ? 'JSONP is not supported.' : foreign && english(foreign);
      callback(refusal, refusal === null);
    };
    io.use((socket, next) => {
      const caller = this.identify(socket);
      if (caller?.identity) this.identified.add(socket);
      if (!caller) next(new Error('unavailable'));
      else next(this.callers.canRead(caller) ? undefined : new Error('unauthorized'));
    });
    this.rechecks.add(interval(RECHECK_EVERY_MS, this.runtime.scheduler).subscribe(() => this.closeRevoked(io)));
  }

  onModuleDestroy(): void {
    this.rechecks.unsubscribe();
  }

  private closeRevoked(io: Server): void {
    for (const socket of io.sockets.sockets.values()) {
      // After `disconnect()` a client stays away in silence. After this it tries again, and is told why it may not.
      if (this.identified.has(socket) && this.identify(socket)?.identity === null) socket.conn.close(true);
    }
  }

  /** Undefined when the accounts cannot be read. That admits no one, and takes the alarms from no one who has them. */
  private identify(socket: Socket): Caller | undefined {
    try {
      return this.callers.identify(socket.request, socket.handshake.auth.token);
    } catch (error) {
      this.runtime.log.error({ err: error }, 'Cannot read the accounts to check a socket');
      return undefined;
    }
  }
}
