import { msg } from '@torquetwin/messages/message.js';
import type { RequestHandler } from 'express';
import { rateLimit } from 'express-rate-limit';
import { Problem } from './problem.js';

/** Keeps a script that is stuck in a loop from taking the time that samples and alarms need. */
export function requestRate(perMinute: number): RequestHandler {
  return rateLimit({
    windowMs: 60_000,
    limit: perMinute,
    standardHeaders: true,
    legacyHeaders: false,
    // Its checks print to the console when a proxy adds forwarding headers, which the daemon ignores on purpose.
    validate: false,
    handler: (_request, _response, next) => next(new Problem(429, msg('problem.too-many-requests', { perMinute }))),
  });
}
