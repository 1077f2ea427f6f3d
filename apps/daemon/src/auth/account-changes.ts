import { Injectable } from '@nestjs/common';
import { Runtime } from '../runtime/runtime.js';
import { AccountBook } from './account-book.js';

/** The way by which routes change accounts. */
@Injectable()
export class AccountChanges {
  constructor(
    private readonly runtime: Runtime,
    private readonly book: AccountBook,
  ) {}

  /** Resolves once the change is on disk. */
  async make<Result>(change: (book: AccountBook) => Result | Promise<Result>): Promise<Result> {
    const result = await change(this.book);
    await this.runtime.folder.durable();
    return result;
  }
}
