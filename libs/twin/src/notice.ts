import type { Notice } from '@torquetwin/contracts/drive.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { english } from '@torquetwin/messages/message.js';

/** `key` is the key of the plant file that cures it. */
export function notice(about: string, message: Message, key: string | null = null): Notice {
  return { about, message: english(message), key, code: message.code, params: message.params };
}
