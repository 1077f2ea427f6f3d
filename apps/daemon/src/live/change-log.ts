/** The latest JSON of each drive, and the frame in which it last changed. */
export class ChangeLog {
  private readonly entries = new Map<string, { json: string; frame: number }>();

  put(driveId: string, value: unknown, frame: number): void {
    const json = JSON.stringify(value);
    if (this.entries.get(driveId)?.json !== json) this.entries.set(driveId, { json, frame });
  }

  /** All that a client lacks whose last frame was this one. So a slow client costs one number, and no queue. */
  since(frame: number): string[] {
    return [...this.entries.values()].filter((entry) => entry.frame > frame).map(({ json }) => json);
  }

  clear(): void {
    this.entries.clear();
  }
}
