import { msg } from '@torquetwin/messages/message.js';
import { messageOfError } from '@torquetwin/messages/refusal.js';
import type { LinkHealth } from '../link-health.js';
import { scaleInPlace } from '../scaling.js';
import type { Binding, DriveReading } from '../source.js';
import type { RawLabel, RawSamples } from './samples.js';
import type { MqttSignal } from './schema/signal.js';
import { Unreadable } from './unreadable.js';

const UNCHANGED_EVERY_MS = 250;
const MAX_AHEAD_MS = 5000;
const MAX_LABEL_LENGTH = 200;

export type MqttBinding = Binding<MqttSignal>;

export interface MqttMessage {
  topic: string;
  payload: Buffer;
  /** The broker kept it from before the subscription; it may be days old. */
  retained: boolean;
  receivedAtMs: number;
}

interface Held {
  confirmedAtMs: number;
  /** A retained value with no time. It becomes a sample only when its sender is shown to be alive. */
  waiting?: RawSamples;
}

/** Makes readings of decoded values, and knows which signals that are sent on change still hold theirs. */
export class SignalReadings {
  private readonly held = new Map<MqttBinding, Held>();
  private readonly newestMs = new WeakMap<MqttBinding, number>();

  constructor(readonly link: Pick<LinkHealth, 'good' | 'fault'>) {}

  /** `decode` may throw `Unreadable`. A `historical` value says nothing of the present. */
  fromMessage(
    binding: MqttBinding,
    message: MqttMessage,
    decode: () => RawSamples | RawLabel | null,
    historical = false,
  ): DriveReading[] {
    try {
      const raw = decode();
      if (raw === null) return [];
      if ('text' in raw) return historical ? [] : [label(binding, raw, message)];
      if (raw.values.length === 0 || (message.retained && this.held.has(binding))) return [];
      scaleInPlace(raw.values, binding.signal);
      if (binding.signal.onChange && !historical) return this.fromChange(binding, raw, message);
      return message.retained && raw.t0Ms === null ? [] : [samples(binding, raw, message.receivedAtMs)];
    } catch (error) {
      return [this.refuse(binding, message, error)];
    }
  }

  refuse(binding: MqttBinding, { topic }: MqttMessage, error: unknown): DriveReading {
    const { driveId, signal } = binding;
    this.release(binding);
    this.link.fault(
      `unreadable ${driveId} ${signal.name}`,
      msg('mqtt.unreadable', {
        signal: signal.name,
        driveId,
        topic: topic.slice(0, 200),
        cause: messageOfError(error),
      }),
    );
    return { driveId, reading: { type: 'unreadable', signal: signal.name } };
  }

  /** A change may have been missed, so the last value is no longer confirmed. */
  release(binding: MqttBinding): void {
    this.held.delete(binding);
  }

  /** Says of those bindings that hold a value that it is still true. */
  confirmHeld(bindings: MqttBinding[], atMs: number): DriveReading[] {
    return bindings.flatMap((binding): DriveReading[] => {
      const held = this.held.get(binding);
      if (!held || (!held.waiting && Math.abs(atMs - held.confirmedAtMs) < UNCHANGED_EVERY_MS)) return [];
      this.held.set(binding, { confirmedAtMs: atMs });
      if (held.waiting) return [samples(binding, held.waiting, atMs)];
      return [{ driveId: binding.driveId, reading: { type: 'unchanged', signal: binding.signal.name, atMs } }];
    });
  }

  /**
   * The twin drops a sample that is stamped in the future or in a time that it has covered. To confirm it then would
   * show the value before it as good, and changes come too seldom for the twin to find the clock's offset.
   */
  private fromChange(binding: MqttBinding, given: RawSamples, message: MqttMessage): DriveReading[] {
    const { driveId, signal } = binding;
    const { retained, receivedAtMs } = message;
    const isAhead = given.t0Ms !== null && given.t0Ms > receivedAtMs + MAX_AHEAD_MS;
    const isBehind = given.t0Ms !== null && given.t0Ms < (this.newestMs.get(binding) ?? 0);
    // Only Sparkplug tells a present value from one that is sent late.
    const isRestamped = given.periodMs === null && (isAhead || (isBehind && signal.sparkplug !== null));
    if (isRestamped) {
      this.link.fault(
        `clock ${driveId} ${signal.name}`,
        msg('mqtt.restamped', { signal: signal.name, driveId, isAhead }),
      );
    }
    const raw = isRestamped ? { ...given, t0Ms: null } : given;
    const isNewest = raw.t0Ms === null || !(isAhead || isBehind);
    if (isNewest && raw.t0Ms !== null) this.newestMs.set(binding, raw.t0Ms);
    const waiting = retained && raw.t0Ms === null ? raw : undefined;
    if (isNewest && !Number.isNaN(raw.values.at(-1))) this.held.set(binding, { confirmedAtMs: receivedAtMs, waiting });
    else this.release(binding);
    return waiting ? [] : [samples(binding, raw, receivedAtMs)];
  }
}

function samples({ driveId, signal }: MqttBinding, raw: RawSamples, receivedAtMs: number): DriveReading {
  const clock = raw.t0Ms === null ? 'arrival' : 'device';
  const { t0Ms, periodMs, values } = raw;
  const block = { signal: signal.name, t0Ms: t0Ms ?? receivedAtMs, periodMs, values, clock, receivedAtMs } as const;
  return { driveId, reading: { type: 'samples', block } };
}

function label({ driveId, signal }: MqttBinding, raw: RawLabel, { receivedAtMs }: MqttMessage): DriveReading {
  const text = raw.text?.replace(/\p{Cc}/gu, ' ').trim() ?? '';
  if (text.length > MAX_LABEL_LENGTH) throw new Unreadable(msg('payload.long-text', { maxLength: MAX_LABEL_LENGTH }));
  // A wrong clock must not put the change of product in the future.
  const atMs = Math.min(raw.t0Ms ?? receivedAtMs, receivedAtMs);
  return { driveId, reading: { type: 'label', signal: signal.name, text, atMs } };
}
