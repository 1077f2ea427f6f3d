import { Body, Controller, Delete, Get, HttpCode, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiCreatedResponse, ApiOperation } from '@nestjs/swagger';
import {
  accountSchema,
  newUserSchema,
  userChangeSchema,
  type Account,
  type NewUser,
  type UserChange,
} from '@torquetwin/contracts/account.js';
import { listOf, listQuerySchema, type ListQuery } from '@torquetwin/contracts/list.js';
import { listReply, type ListReply } from '../http/list-reply.js';
import { Returns } from '../http/routes.js';
import { Actor, Requires } from './access.js';
import { AccountBook, toAccount } from './account-book.js';

@Controller('api/v1/users')
@Requires('admin')
export class UsersController {
  constructor(private readonly book: AccountBook) {}

  @Get()
  @Returns(listOf(accountSchema))
  list(@Query({ schema: listQuerySchema }) query: ListQuery): ListReply<Account> {
    return listReply(query, 'users', accountSchema, { items: this.book.list('user') });
  }

  @Post()
  @ApiCreatedResponse({ standardSchema: accountSchema })
  async add(@Body({ schema: newUserSchema }) user: NewUser, @Actor() by: string): Promise<Account> {
    return toAccount(await this.book.addUser(user, by));
  }

  @Patch(':name')
  @ApiOperation({ summary: 'Set a new role or password, which signs the user out' })
  @Returns(accountSchema)
  async change(
    @Param('name') name: string,
    @Body({ schema: userChangeSchema }) change: UserChange,
    @Actor() by: string,
  ): Promise<Account> {
    return toAccount(await this.book.changeUser(name, change, by));
  }

  @Delete(':name')
  @HttpCode(204)
  remove(@Param('name') name: string, @Actor() by: string): Promise<void> {
    return this.book.remove('user', name, by);
  }
}
