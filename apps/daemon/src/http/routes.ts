import { applyDecorators, Get, HttpCode, Post } from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import type { Role } from '@torquetwin/contracts/account.js';
import { listOf } from '@torquetwin/contracts/list.js';
import type { z } from 'zod';
import { Requires } from '../auth/access.js';

/** Declares a route's answer in the OpenAPI document. */
export function Returns(schema: z.ZodType): MethodDecorator {
  return ApiOkResponse({ standardSchema: schema });
}

/** A GET that any viewer may call. */
export function ViewerGet(path: string, answer: z.ZodType): MethodDecorator {
  return applyDecorators(Returns(answer), Requires('viewer'), Get(path));
}

export function ViewerList(path: string, item: z.ZodType): MethodDecorator {
  return ViewerGet(path, listOf(item));
}

/** A POST that creates nothing, and so answers 200. */
export function Action(path: string, role: Role, answer: z.ZodType): MethodDecorator {
  return applyDecorators(Returns(answer), Requires(role), HttpCode(200), Post(path));
}
