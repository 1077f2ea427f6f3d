import type { SourceSettings } from '@torquetwin/plant/plant.js';
import { ModbusSource } from './modbus/modbus-source.js';
import { MqttSource } from './mqtt/mqtt-source.js';
import type { Binding, Source, SourceContext } from './source.js';

/** Makes a source, not yet started. It reads those of the bindings that name it, and leaves the others alone. */
export function createSource(settings: SourceSettings, bindings: Binding[], context: SourceContext): Source {
  const own = bindings.filter(({ signal }) => signal.source === settings.id);
  return settings.type === 'mqtt' ? new MqttSource(settings, own, context) : new ModbusSource(settings, own, context);
}
