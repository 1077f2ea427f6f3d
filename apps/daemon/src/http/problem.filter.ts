import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import { InputError } from '@torquetwin/contracts/input-error.js';
import { Refusal, type RefusalReason } from '@torquetwin/contracts/refusal.js';
import { isDiskFault } from '@torquetwin/storage/database.js';
import type { Response } from 'express';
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
    const problem = this.problemOf(error);
    if (response.headersSent) {
      response.destroy();
      return;
    }
    response.status(problem.status).set(problem.extra.headers ?? {});
    response.type('application/problem+json').json(problem.document());
  }

  private problemOf(error: unknown): Problem {
    if (error instanceof Problem) return error;
    if (error instanceof Refusal) {
      const members = error.fields.length > 0 ? { errors: error.fields } : {};
      return new Problem(STATUS[error.reason], error.message, { members });
    }
    if (error instanceof InputError) return new Problem(400, error.message);
    if (error instanceof HttpException) return new Problem(error.getStatus(), error.message + cureOf(error));
    if (isDiskFault(error)) {
      return new Problem(503, `The database cannot be used (${error.message}). Check the disk and try again.`);
    }
    this.runtime.log.error({ err: error }, 'internal fault in a request');
    return new Problem(500, "The request failed inside the daemon. The daemon's log has the cause.");
  }
}

function cureOf(error: HttpException): string {
  if (error.getStatus() === 404) return '. /api/v1/openapi.json lists the routes.';
  // The body parser's refusal of a large request.
  const { cause } = error;
  return cause instanceof Error && 'limit' in cause ? `: the limit is ${String(cause.limit)} bytes.` : '';
}
