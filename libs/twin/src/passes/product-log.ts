/** Changes that are kept once the torque has passed them, for long passes and for backlogs. */
const KEPT_BEHIND = 16;
/** A recording gives all the labels of a block before its samples. */
const MAX_KEPT = 2000;
const MAX_CHARACTERS = 200;

interface Change {
  atMs: number;
  text: string;
}

export type ProductLogState = Change[];

/** The latest changes of the `product` signal, in the order of their arrival. */
export class ProductLog {
  constructor(private changes: ProductLogState = []) {}

  add(atMs: number, label: string): void {
    const text = label.trim().slice(0, MAX_CHARACTERS);
    if (this.heldAt(atMs)?.text === text) return;
    if (this.changes.push({ atMs, text }) > MAX_KEPT) this.changes.shift();
  }

  at(atMs: number): string | null {
    return this.heldAt(atMs)?.text || null;
  }

  /** Infinity when none is known. */
  changeAfter(atMs: number): number {
    let firstMs = Infinity;
    for (const change of this.changes) if (change.atMs > atMs && change.atMs < firstMs) firstMs = change.atMs;
    return firstMs;
  }

  /** Forgets what torque up to this time no longer needs. The present product stays, whatever is imported. */
  passed(torqueUntilMs: number): void {
    if (this.changes.length <= KEPT_BEHIND) return;
    const behind = this.changes.filter(({ atMs }) => atMs <= torqueUntilMs);
    const spent = new Set(behind.slice(0, -KEPT_BEHIND));
    spent.delete(this.heldAt(Infinity)!);
    this.changes = this.changes.filter((change) => !spent.has(change));
  }

  rewind(backMs: number): void {
    for (const change of this.changes) change.atMs -= backMs;
  }

  save(): ProductLogState {
    return this.changes;
  }

  private heldAt(atMs: number): Change | undefined {
    let held: Change | undefined;
    for (const change of this.changes) if (change.atMs <= atMs && (!held || change.atMs >= held.atMs)) held = change;
    return held;
  }
}
