import { Injectable, type OnModuleInit } from '@nestjs/common';
import {
  AlarmBook,
  type AlarmAction,
  type AlarmChange,
  type SavedAlarms,
  type ServiceAction,
} from '@torquetwin/alarms/alarm-book.js';
import { eventOf, eventOfService } from '@torquetwin/alarms/alarm-event.js';
import { settingOf } from '@torquetwin/alarms/kinds.js';
import { PRIORITIES, type Condition } from '@torquetwin/contracts/alarm-kinds.js';
import { isOpen, type Alarm, type OutOfService } from '@torquetwin/contracts/alarm.js';
import { Subject } from 'rxjs';
import { CheckpointService } from '../durability/checkpoint.service.js';
import { ClockService } from '../durability/clock.service.js';
import { JournalService, type Channel } from '../durability/journal.service.js';
import { EventsService } from '../history/events.service.js';
import { Problem } from '../http/problem.js';
import { TwinsService } from '../monitoring/twins.service.js';
import { Runtime } from '../runtime/runtime.js';

const STATE_KEY = 'alarms';

@Injectable()
export class AlarmsService implements OnModuleInit {
  /** Every change of the list, live and replayed alike. */
  readonly changes$ = new Subject<AlarmChange>();

  private book!: AlarmBook;
  private readonly actions: Channel<AlarmAction>;
  private readonly serviceActions: Channel<ServiceAction>;
  private readonly daemonConditions: Channel<Condition>;

  constructor(
    private readonly runtime: Runtime,
    private readonly journal: JournalService,
    private readonly checkpoint: CheckpointService,
    private readonly clock: ClockService,
    private readonly twins: TwinsService,
    private readonly events: EventsService,
  ) {
    this.actions = journal.channel('alarm-action');
    this.serviceActions = journal.channel('alarm-service');
    this.daemonConditions = journal.channel('daemon-condition');
  }

  onModuleInit(): void {
    const { runtime } = this;
    this.book = new AlarmBook(this.checkpoint.restore(STATE_KEY) as SavedAlarms | undefined);
    this.checkpoint.keep(STATE_KEY, () => this.book.save());
    runtime.listen(this.twins.outputs('condition'), ({ driveId, condition }) => {
      const { alarms, line, stand } = this.twins.drive(driveId);
      const priority = settingOf(condition.kind, alarms).priority;
      const group = stand === null ? driveId : JSON.stringify([line, stand]);
      this.publish(this.book.report(driveId, condition, priority, group));
    });
    runtime.listen(this.daemonConditions.entries$, ({ body }) => this.publish(this.book.report(null, body)));
    runtime.listen(this.actions.entries$, ({ body }) => this.publish(this.book.act(body)));
    runtime.listen(this.serviceActions.entries$, ({ body }) => {
      this.events.record(eventOfService(body));
      this.publish(this.book.service(body));
    });
    runtime.listen(this.clock.ticks$, ({ nowMs }) => this.publish(this.book.tick(nowMs)));
  }

  /** When monitoring began; null before the first input. */
  get sinceMs(): number | null {
    return this.book.sinceMs;
  }

  /** The most urgent first, then the newest. */
  open(): Alarm[] {
    return this.inPlant(this.book.open()).sort(
      (a, b) => PRIORITIES.indexOf(a.priority) - PRIORITIES.indexOf(b.priority) || b.raisedAt.localeCompare(a.raisedAt),
    );
  }

  suppressed(): Alarm[] {
    return this.inPlant(this.book.suppressed());
  }

  outOfService(): OutOfService[] {
    return this.inPlant(this.book.outOfService);
  }

  /** Raises or clears an alarm about the daemon itself. */
  report(condition: Condition): void {
    this.daemonConditions.submit(condition);
  }

  async act(action: AlarmAction): Promise<Alarm> {
    const before = this.book.find(action.alarmId);
    if (!before) throw new Problem(404, `There is no open alarm "${action.alarmId}". GET /api/v1/alarms lists them.`);
    if (action.type === 'shelve' && (!isOpen(before) || before.state === 'out-of-service')) {
      throw new Problem(409, `The alarm ${before.id} is ${before.state}, so there is nothing to shelve.`);
    }
    await this.actions.confirm(action);
    return this.book.find(action.alarmId) ?? before;
  }

  async service(action: ServiceAction): Promise<void> {
    const { driveId, kind } = action;
    if (driveId !== null && !this.twins.findDrive(driveId)) {
      const message = `there is no drive "${driveId}"; GET /api/v1/drives lists them`;
      throw Problem.ofFields([{ field: 'driveId', message }]);
    }
    const isOut = this.book.outOfService.some((entry) => entry.driveId === driveId && entry.kind === kind);
    if (action.type === 'return-to-service' && !isOut) {
      throw new Problem(409, 'Give driveId and kind as GET /api/v1/alarms/out-of-service lists them; these are not.');
    }
    await this.serviceActions.confirm(action);
  }

  /** Leaves out what belongs to a drive that has left the plant file. */
  private inPlant<Item extends { driveId: string | null }>(items: readonly Item[]): Item[] {
    return items.filter(({ driveId }) => driveId === null || this.twins.findDrive(driveId));
  }

  private publish(changes: AlarmChange[]): void {
    for (const change of changes) {
      if (change.listed) this.changes$.next(change);
      const event = eventOf(change);
      if (!event) continue;
      this.events.record(event);
      if (!this.journal.replaying) {
        this.runtime.log.info({ alarm: change.alarm.id, transition: change.transition }, event.message);
      }
    }
  }
}
