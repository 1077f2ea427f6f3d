import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { EventTable } from '@torquetwin/storage/event-table.js';
import { Runtime } from '../runtime/runtime.js';
import { AccessGuard } from './access.guard.js';
import { AccountBook } from './account-book.js';
import { Callers } from './callers.js';
import { RequestChecks } from './request-checks.js';
import { SessionController } from './session.controller.js';
import { Sessions } from './sessions.js';
import { SignInLinks } from './sign-in-links.js';
import { SignInThrottle } from './sign-in-throttle.js';
import { SocketAccess } from './socket-access.js';
import { TokensController } from './tokens.controller.js';
import { UsersController } from './users.controller.js';

@Module({
  controllers: [SessionController, UsersController, TokensController],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    {
      provide: AccountBook,
      inject: [Runtime],
      useFactory: ({ folder, scheduler }: Runtime) => {
        const events = new EventTable(folder.db);
        return new AccountBook(
          folder.db,
          () => scheduler.now(),
          (event) => events.add(event),
          () => folder.durable(),
        );
      },
    },
    {
      provide: Sessions,
      inject: [Runtime],
      useFactory: ({ folder, scheduler, log }: Runtime) =>
        new Sessions(
          folder.db,
          () => scheduler.now(),
          (error) => log.error({ err: error }, 'Cannot store a session; it will not survive a restart'),
        ),
    },
    {
      provide: SignInThrottle,
      inject: [Runtime],
      useFactory: ({ scheduler }: Runtime) => new SignInThrottle(() => scheduler.now()),
    },
    Callers,
    RequestChecks,
    SignInLinks,
    SocketAccess,
  ],
  exports: [RequestChecks, SignInLinks, SocketAccess],
})
export class AuthModule {}
