import { StandardSchemaValidationPipe, type ArgumentMetadata } from '@nestjs/common';
import { messageOfIssue } from '@torquetwin/messages/issue.js';
import { msg } from '@torquetwin/messages/message.js';
import { Refusal } from '@torquetwin/messages/refusal.js';
import type { z } from 'zod';

class RequestPipe extends StandardSchemaValidationPipe {
  override transform<Value>(value: Value, metadata: ArgumentMetadata): Promise<Value> {
    if (metadata.type !== 'query' || typeof value !== 'object' || !value) return super.transform(value, metadata);
    // Forms and URL templates send `from=&cursor=` for what is not given.
    const given = Object.fromEntries(Object.entries(value).filter(([, text]) => text !== ''));
    return super.transform(given as Value, metadata);
  }
}

/** Checks every parameter that declares a schema, and names each wrong field. */
export function requestValidation(): StandardSchemaValidationPipe {
  return new RequestPipe({
    exceptionFactory: (issues) =>
      Refusal.ofFields(
        (issues as z.core.$ZodIssue[]).slice(0, 20).flatMap((issue) => {
          const path = issue.path.map(String);
          if (issue.code === 'unrecognized_keys') {
            return issue.keys
              .slice(0, 20)
              .map((key) => ({ field: [...path, key].join('.'), error: msg('field.unknown') }));
          }
          if (path.length > 0) return { field: path.join('.'), error: messageOfIssue(issue) };
          return { field: 'body', error: msg('field.not-json') };
        }),
      ),
  });
}
