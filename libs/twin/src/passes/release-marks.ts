import type { Release } from '@torquetwin/contracts/limiter.js';
import { withPassDefaults, type Pass } from '@torquetwin/contracts/pass.js';

/** A release is judged within seconds of its torque, or within one block of a recording. */
const RECENT_PASSES = 4;
const RECENT_RELEASES = 8;
/** A release is stamped by the pressure's clock and polling, so it may lie a little outside its pass. */
const SLACK_MS = 1500;

export interface ReleaseMarksState {
  /** Both in the order of their arrival. */
  passes: Pass[];
  releases: { id: string; atMs: number }[];
}

/** Whether a release at that time ended the pass. */
export function endsPass(releaseMs: number, { startAt, durationSeconds }: Pass): boolean {
  const sinceStartMs = releaseMs - Date.parse(startAt);
  return sinceStartMs >= 0 && sinceStartMs <= durationSeconds * 1000 + SLACK_MS;
}

/** Matches passes with the releases that cut them short, whichever is known first. */
export class ReleaseMarks {
  constructor(private readonly state: ReleaseMarksState = { passes: [], releases: [] }) {}

  /** Gives the pass with its mark. */
  addPass(pass: Pass): Pass {
    const marked = { ...pass, cutShort: this.isCut(pass) };
    const others = this.state.passes.filter(({ startAt }) => startAt !== pass.startAt);
    // One that was cut is kept for as long as its release, which a person may yet withdraw.
    const kept = others.filter(({ cutShort }, i) => cutShort || i > others.length - RECENT_PASSES);
    this.state.passes = [...kept, marked].slice(-RECENT_PASSES - RECENT_RELEASES);
    return marked;
  }

  /** Gives the passes whose mark it changes. */
  addRelease({ id, at, status }: Release): Pass[] {
    const { state } = this;
    const before = state.releases.find((release) => release.id === id);
    const standing = status === 'withdrawn' ? [] : [{ id, atMs: Date.parse(at) }];
    state.releases = [...state.releases.filter((release) => release !== before), ...standing].slice(-RECENT_RELEASES);
    const changed: Pass[] = [];
    state.passes = state.passes.map((pass) => {
      const concerned = [before, ...standing].some((release) => release && endsPass(release.atMs, pass));
      if (!concerned || this.isCut(pass) === pass.cutShort) return pass;
      changed.push({ ...withPassDefaults(pass), cutShort: !pass.cutShort });
      return changed.at(-1)!;
    });
    return changed;
  }

  save(): ReleaseMarksState {
    return this.state;
  }

  private isCut(pass: Pass): boolean {
    return this.state.releases.some(({ atMs }) => endsPass(atMs, pass));
  }
}
