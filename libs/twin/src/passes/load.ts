import { countBefore, type Waveform } from '@torquetwin/samples/block.js';
import { EndWatch, type EndWatchState } from './end-watch.js';
import { OpenPass, type MeasuredPass, type OpenPassState } from './open-pass.js';
import type { PassRules } from './pass-rules.js';
import type { PassContext } from './pass-context.js';

const MAX_PASS_MS = 600_000;
/** A tracking system changes the product about the bite or the tail. A change this near either of them cuts nothing. */
const PRODUCT_SLACK_MS = 5000;

/** A cut at a change of product, which stands if the load goes on. */
interface PendingCut<Pass = OpenPass> {
  before: MeasuredPass | null;
  after: Pass;
}

export interface LoadState {
  end: EndWatchState;
  open: OpenPassState;
  cut: PendingCut<OpenPassState> | null;
}

/** One unbroken load: a pass, or in a continuous mill a row of them. */
export class Load {
  constructor(
    private readonly rules: PassRules,
    readonly end: EndWatch,
    private open: OpenPass,
    private cut: PendingCut | null = null,
  ) {}

  static restore(rules: PassRules, { end, open, cut }: LoadState): Load {
    const pending = cut && { before: cut.before, after: new OpenPass(rules, cut.after) };
    return new Load(rules, new EndWatch(rules, end), new OpenPass(rules, open), pending);
  }

  /** Takes good samples up to `to`, or until it is over. Adds what it cuts off to `ended`, and gives the first index left. */
  extend(waveform: Waveform, from: number, to: number, context: PassContext, ended: MeasuredPass[]): number {
    const { end } = this;
    let i = from;
    while (i < to && !end.isOver) {
      const stop = Math.min(to, countBefore(waveform, this.nextCutMs(context)));
      if (stop <= i) {
        this.cutAt(waveform.t0Ms + i * waveform.periodMs, context, ended);
        continue;
      }
      const next = end.scan(waveform, i, stop);
      this.open.extend(waveform, i, next, end.loadedTo, context);
      this.cut?.after.extend(waveform, i, next, end.loadedTo, context);
      i = next;
    }
    return i;
  }

  /** Its latest pass as far as it has come; null while the load is too short or too light to be one. */
  measure(): MeasuredPass | null {
    return this.end.isPass ? this.open.measure(this.end.isOver ? 'idle' : 'gap') : null;
  }

  save(): LoadState {
    const { end, open, cut } = this;
    return { end: end.state, open: open.save(), cut: cut && { before: cut.before, after: cut.after.save() } };
  }

  private nextCutMs(context: PassContext): number {
    const { startMs } = this.open;
    const dueMs = this.cut
      ? this.cut.after.startMs + PRODUCT_SLACK_MS
      : context.productChangeAfter(startMs + PRODUCT_SLACK_MS);
    return Math.min(dueMs, startMs + MAX_PASS_MS);
  }

  private cutAt(startMs: number, context: PassContext, ended: MeasuredPass[]): void {
    const start = { startMs, riseMs: 0, startSeen: true, firstSign: this.end.state.sign, idleNm: null };
    const isForProduct =
      !this.cut && context.productChangeAfter(this.open.startMs + PRODUCT_SLACK_MS) <= startMs + 0.01;
    const cut = this.cut ?? {
      before: this.open.measure('cut'),
      after: OpenPass.start(this.rules, { ...start, zeroNm: context.zeroNmAt(startMs) }, null),
    };
    this.cut = isForProduct ? cut : null;
    if (isForProduct) return;
    if (cut.before) ended.push(cut.before);
    this.open = cut.after;
  }
}
