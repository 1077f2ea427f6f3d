import { Gauge, Registry } from 'prom-client';
import type { Health } from '../health/health.controller.js';
import type { FleetPicture } from './fleet-picture.js';

export function fleetHealth(picture: FleetPicture): Health {
  return {
    status: () => (picture.fleet().broker.connected ? 'ready' : 'degraded'),
    metrics() {
      const { broker, daemons } = picture.fleet();
      const registry = new Registry();
      const gauge = (name: string, help: string, labelNames: string[] = []): Gauge =>
        new Gauge({ name: `torquetwin_fleet_${name}`, help, labelNames, registers: [registry] });
      gauge('broker_connected', '1 while the fleet view follows the broker.').set(Number(broker.connected));
      const online = gauge('daemon_online', '1 while a daemon is shown to be alive.', ['daemon']);
      for (const { name, state } of daemons) online.set({ daemon: name }, Number(state === 'online'));
      return registry.metrics();
    },
  };
}
