import { pino } from 'pino';
import { asyncScheduler, type SchedulerLike } from 'rxjs';

export function recordingContext(scheduler: SchedulerLike = asyncScheduler) {
  const logs: { level: number; msg: string; repeats?: number }[] = [];
  const log = pino({ base: null }, { write: (line) => logs.push(JSON.parse(line)) });
  const warnings = () => logs.filter(({ level }) => level >= 40).map(({ msg }) => msg);
  return { context: { log, scheduler, instanceId: 'folder-a' }, logs, warnings };
}
