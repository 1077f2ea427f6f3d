import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import { InputError } from '@torquetwin/contracts/input-error.js';
import type { Message } from '@torquetwin/contracts/message.js';
import { msg } from '@torquetwin/messages/message.js';
import { messageOfError, Refusal, type RefusalReason } from '@torquetwin/messages/refusal.js';
import { isDiskFault } from '@torquetwin/storage/database.js';
import type { Request, Response } from 'express';
import { Runtime } from '../runtime/runtime.js';
import { Problem } from './problem.js';

const STATUS: Record<RefusalReason, number> = {
  invalid: 400,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  mismatch: 422,
  upstream: 502,
  unavailable: 503,
};

/** Turns whatever a route throws into a problem document. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly runtime: Runtime) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const problem = this.problemOf(error, response.req);
    if (response.headersSent) {
      response.destroy();
      return;
    }
    response.status(problem.status).set(problem.extra.headers ?? {});
    response.type('application/problem+json').json(problem.document());
  }

  private problemOf(error: unknown, request: Request): Problem {
    if (error instanceof Problem) return error;
    if (error instanceof Refusal) {
      const members = error.fields.length > 0 ? { errors: error.fields } : {};
      return new Problem(STATUS[error.reason], error.coded, { members });
    }
    if (error instanceof InputError) return new Problem(400, messageOfError(error));
    if (error instanceof HttpException) return new Problem(error.getStatus(), detailOf(error, request));
    if (isDiskFault(error)) return new Problem(503, msg('problem.database', { fault: error.message }));
    this.runtime.log.error({ err: error }, 'internal fault in a request');
    return new Problem(500, msg('problem.internal-fault'));
  }
}

function detailOf(error: HttpException, { method, originalUrl }: Request): Message {
  if (error.getStatus() === 404) return msg('problem.no-route', { method, url: originalUrl });
  // The body parser's refusal of a large request.
  const { cause } = error;
  const isTooLarge = error.getStatus() === 413 && cause instanceof Error && 'limit' in cause;
  return isTooLarge ? msg('problem.too-large', { limitBytes: Number(cause.limit) }) : messageOfError(error);
}
