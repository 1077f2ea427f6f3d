import { Body, Controller, Delete, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { ApiCreatedResponse, ApiOperation } from '@nestjs/swagger';
import {
  accountSchema,
  issuedTokenSchema,
  newTokenSchema,
  type Account,
  type IssuedToken,
  type NewToken,
} from '@torquetwin/contracts/account.js';
import { listOf, listQuerySchema, type ListQuery } from '@torquetwin/contracts/list.js';
import { listReply, type ListReply } from '../http/list-reply.js';
import { Returns } from '../http/routes.js';
import { Actor, Requires } from './access.js';
import { AccountBook } from './account-book.js';

@Controller('api/v1/tokens')
@Requires('admin')
export class TokensController {
  constructor(private readonly book: AccountBook) {}

  @Get()
  @Returns(listOf(accountSchema))
  list(@Query({ schema: listQuerySchema }) query: ListQuery): ListReply<Account> {
    return listReply(query, 'tokens', accountSchema, { items: this.book.list('token') });
  }

  @Post()
  @ApiOperation({ summary: 'Make a token; only this reply shows it' })
  @ApiCreatedResponse({ standardSchema: issuedTokenSchema })
  add(@Body({ schema: newTokenSchema }) token: NewToken, @Actor() by: string): Promise<IssuedToken> {
    return this.book.addToken(token, by);
  }

  @Delete(':name')
  @HttpCode(204)
  revoke(@Param('name') name: string, @Actor() by: string): Promise<void> {
    return this.book.remove('token', name, by);
  }
}
