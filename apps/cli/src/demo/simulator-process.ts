import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { PastRequest, PastStep, SimulatorMessage } from '@torquetwin/contracts/simulator.js';

const SIMULATOR = new URL('../../../simulator/src/main.js', import.meta.url);

/** The simulated mill, in a process of its own. That process ends by itself when this one is gone. */
export class SimulatorProcess {
  private child: ChildProcess | null = null;
  /** Resolves, with how it ended, when the process is gone for any reason. */
  ended: Promise<string> = Promise.resolve('not started');

  /** Gives the `sources` and `drives` of a plant file that watches the mill. */
  async start(): Promise<string> {
    // Detached, so that Ctrl+C reaches the daemon alone, and the mill runs until the daemon has stopped watching it.
    const child = fork(SIMULATOR, {
      detached: true,
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    this.child = child;
    this.ended = new Promise((resolve) => {
      child.on('exit', (code, signal) => resolve(signal ? `signal ${signal}` : `exit code ${code ?? 'unknown'}`));
      child.on('error', (error) => resolve(error.message));
    });
    return ((await this.next(child)) as { sections: string }).sections;
  }

  /** The weeks up to a time, oldest first. The simulator makes each day while the one before is used. */
  async *past(nowMs: number): AsyncGenerator<PastStep> {
    const { child } = this;
    if (!child) return;
    const ask = (): Promise<{ steps: PastStep[] }> => {
      // A process that is gone is reported by `next`.
      child.send({ nowMs } satisfies PastRequest, () => undefined);
      const answer = this.next(child) as Promise<{ steps: PastStep[] }>;
      answer.catch(() => undefined);
      return answer;
    };
    for (let { steps } = await ask(); steps.length > 0;) {
      const following = ask();
      yield* steps;
      ({ steps } = await following);
    }
  }

  async stop(): Promise<void> {
    // It has nothing to save, and this signal also ends a process that hangs.
    this.child?.kill('SIGKILL');
    await this.ended;
  }

  private async next(child: ChildProcess): Promise<SimulatorMessage> {
    const died = this.ended.then((how) => Promise.reject(new SimulatorEndedError(how)));
    const [message] = (await Promise.race([once(child, 'message'), died])) as [SimulatorMessage];
    return message;
  }
}

export class SimulatorEndedError extends Error {
  /** An error with a code is printed with no stack. */
  readonly code = 'SIMULATOR_ENDED';

  constructor(how: string) {
    super(`The simulated mill ended unexpectedly (${how}), so the demo has stopped. Start the demo again.`);
  }
}
