const MIN_SLICE_MS = 0.2;
/** On a busy event loop a slice may take this share of the time that it waited, so that the work still ends. */
const SHARE_OF_WAIT = 0.25;

/** Runs one generator at a time in short slices. Between two, the event loop reads its sockets. */
export class SlicedWork {
  private next: NodeJS.Immediate | null = null;

  get isRunning(): boolean {
    return this.next !== null;
  }

  start(steps: Iterator<void>, onError: (error: unknown) => void): void {
    const yieldedMs = performance.now();
    this.next = setImmediate(() => {
      this.next = null;
      const startMs = performance.now();
      const endMs = startMs + Math.max(MIN_SLICE_MS, SHARE_OF_WAIT * (startMs - yieldedMs));
      try {
        do if (steps.next().done) return;
        while (performance.now() < endMs);
        this.start(steps, onError);
      } catch (error) {
        onError(error);
      }
    });
  }

  cancel(): void {
    clearImmediate(this.next ?? undefined);
    this.next = null;
  }
}
