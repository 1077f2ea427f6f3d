const MAX_LINES_KEPT = 20;

/** Rows that were left out, wholly or in one column, for one reason. */
export interface SkippedRows {
  reason: string;
  count: number;
  /** The first of them. */
  lines: number[];
  /** What the first of them holds. */
  example: string;
}

export class SkipLog {
  private readonly byReason = new Map<string, SkippedRows>();

  add(reason: string, line: number, example: () => string): void {
    let entry = this.byReason.get(reason);
    if (!entry) this.byReason.set(reason, (entry = { reason, count: 0, lines: [], example: example().slice(0, 60) }));
    if (entry.count++ < MAX_LINES_KEPT) entry.lines.push(line);
  }

  /** The commonest first. */
  list(): SkippedRows[] {
    return [...this.byReason.values()].sort((a, b) => b.count - a.count);
  }
}
