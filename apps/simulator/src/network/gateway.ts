import type { SimulatedDrive } from '../model/simulated-drive.js';

/** What stands between a drive's fast signals and the broker. It stores what it cannot send, and sends new data first. */
export class Gateway<Message> {
  private readonly backlog: Message[] = [];

  constructor(private readonly drive: Pick<SimulatedDrive, 'gatewayState'>) {}

  /** Takes the newest message, and gives all that goes out now, in order. */
  forward(message: Message): Message[] {
    switch (this.drive.gatewayState) {
      case 'buffering':
        this.backlog.push(message);
        return [];
      case 'holding-backlog':
        return [message];
      case 'sending':
        return [message, ...this.backlog.splice(0)];
    }
  }
}
