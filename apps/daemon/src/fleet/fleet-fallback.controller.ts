import { All, Controller, Req } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { offlineAlarmId } from '@torquetwin/contracts/fleet.js';
import { msg } from '@torquetwin/messages/message.js';
import type { Request } from 'express';
import { Requires } from '../auth/access.js';
import { Problem } from '../http/problem.js';
import { FleetPicture } from './fleet-picture.js';

/** Answers every request that a fleet view cannot serve, with the address at which the owner can. */
@ApiExcludeController()
@Controller('api/v1')
@Requires('viewer')
export class FleetFallbackController {
  constructor(private readonly picture: FleetPicture) {}

  @All('*path')
  refuse(@Req() { method, params }: Request<{ path: string[] }>): never {
    const reads = method === 'GET' || method === 'HEAD';
    const status = reads ? 404 : 405;
    const headers: Record<string, string> = reads ? {} : { Allow: 'GET, HEAD' };

    const [collection = '', id = '', ...rest] = params.path;
    const owner = ['drives', 'alarms'].includes(collection) ? this.picture.ownerOf(id)?.summary : null;
    if (!owner || !id.includes(':')) {
      throw new Problem(status, msg('problem.fleet-no-owner', { reads }), { headers });
    }
    const { name: daemon, dashboardUrl } = owner;
    if (id === offlineAlarmId(daemon)) {
      throw new Problem(status, msg('problem.fleet-own-alarm', { reads, daemon }), { headers });
    }
    const path = [collection, id.slice(daemon.length + 1), ...rest].map(encodeURIComponent).join('/');
    const ownerUrl = dashboardUrl && `${dashboardUrl}/api/v1/${path}`;
    const detail = msg('problem.fleet-ask-owner', { reads, daemon, ownerUrl: ownerUrl || null });
    throw new Problem(status, detail, { headers, members: { daemon, ownerUrl } });
  }
}
