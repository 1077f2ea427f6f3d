import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { hasRole } from '@torquetwin/contracts/account.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import { Problem } from '../http/problem.js';
import { ACCESS, type Access, type IdentifiedRequest } from './access.js';
import { Callers } from './callers.js';

/** Stands before every route. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly callers: Callers,
  ) {}

  canActivate(context: ExecutionContext): true {
    const needed = this.reflector.getAllAndOverride<Access | undefined>(ACCESS, [
      context.getHandler(),
      context.getClass(),
    ]);
    if (needed === undefined) throw new Refusal('forbidden', msg('problem.closed-route'));
    if (needed === 'public') return true;

    const request = context.switchToHttp().getRequest<IdentifiedRequest>();
    const caller = this.callers.identify(request);
    request.identity = caller.identity;
    if (caller.identity) {
      const { name, role } = caller.identity;
      if (hasRole(role, needed)) return true;
      throw new Refusal('forbidden', msg('problem.role', { needed, name, role }));
    }
    const reads = needed === 'viewer' && (request.method === 'GET' || request.method === 'HEAD');
    if (reads && this.callers.canRead(caller)) return true;
    throw unauthorized(msg(`problem.${caller.state}`));
  }
}

/** RFC 9110, 15.5.2: a 401 carries a challenge. */
export function unauthorized(detail: Message): Problem {
  return new Problem(401, detail, { headers: { 'WWW-Authenticate': 'Bearer realm="torquetwin"' } });
}
