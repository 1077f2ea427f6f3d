import { msg } from '@torquetwin/messages/message.js';
import { isBinaryBlock, readBinaryBlock } from './binary-block.js';
import { scanJsonBlock } from './json-block.js';
import { member } from './json-path.js';
import { checkSize, parseDocument, payloadText } from './payload.js';
import { pickLabel, pickSamples, type RawLabel, type RawSamples } from './samples.js';
import type { MqttSignal } from './schema/signal.js';
import { Unreadable } from './unreadable.js';

const ONLINE = /^(online|connected|up|alive|ready|true|1)$/i;
const STATUS_KEYS = ['online', 'connected', 'status', 'state', 'value'];

/** A message that is not Sparkplug. It is parsed once, however many signals it holds. */
export class PlainMessage {
  private text: string | undefined;
  private document: unknown;

  constructor(private readonly payload: Buffer) {}

  /** Null for an empty message. Throws `Unreadable`. */
  pick(signal: MqttSignal): RawSamples | RawLabel | null {
    checkSize(this.payload);
    if (isBinaryBlock(this.payload)) {
      if (signal.name === 'product') throw new Unreadable(msg('payload.binary-product'));
      return readBinaryBlock(this.payload, signal.channel ?? null);
    }
    const block =
      signal.path === null && signal.timePath === null && signal.name !== 'product' && scanJsonBlock(this.payload);
    if (block) return block;
    const text = (this.text ??= payloadText(this.payload));
    if (text === '') return null;
    // As a number, a product such as 0815 or 12E3 would lose its spelling.
    if (signal.name === 'product' && signal.path === null && !/^([{["]|null$)/.test(text)) return { t0Ms: null, text };
    this.document ??= parseDocument(text);
    return (signal.name === 'product' ? pickLabel : pickSamples)(this.document, signal);
  }
}

/** Whether a message on a status topic says that its sender is online. What is not understood does not. */
export function saysOnline(payload: Buffer): boolean {
  try {
    const text = payloadText(payload);
    const document = /^[{"]/.test(text) ? parseDocument(text) : text;
    const word = STATUS_KEYS.map((key) => member(document, key)).find((found) => found !== undefined) ?? document;
    return typeof word === 'string' ? ONLINE.test(word) : word === true || word === 1;
  } catch {
    return false;
  }
}
