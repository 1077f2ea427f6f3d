import { Injectable } from '@nestjs/common';
import { Gauge, Registry } from 'prom-client';
import type { Health } from '../health/health.controller.js';
import { FleetPicture } from './fleet-picture.js';

@Injectable()
export class FleetHealth implements Health {
  constructor(private readonly picture: FleetPicture) {}

  status(): 'ready' | 'degraded' {
    return this.picture.fleet().broker.connected ? 'ready' : 'degraded';
  }

  metrics(): Promise<string> {
    const { broker, daemons } = this.picture.fleet();
    const registry = new Registry();
    const gauge = (name: string, help: string, labelNames: string[] = []): Gauge =>
      new Gauge({ name: `torquetwin_fleet_${name}`, help, labelNames, registers: [registry] });
    gauge('broker_connected', '1 while the fleet view follows the broker.').set(Number(broker.connected));
    const online = gauge('daemon_online', '1 while a daemon is shown to be alive.', ['daemon']);
    for (const { name, state } of daemons) online.set({ daemon: name }, Number(state === 'online'));
    return registry.metrics();
  }
}
