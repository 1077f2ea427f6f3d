/** A seeded stream of random numbers (Marsaglia's xorshift128), so that a run can be repeated exactly. */
export class Rng {
  private readonly words = new Int32Array(4);

  /** Streams of one seed that differ in name are independent: drawing from one does not change another. */
  constructor(seed: number, name: string) {
    let hash = 0x811c9dc5;
    for (const byte of new TextEncoder().encode(`${seed}/${name}`)) hash = Math.imul(hash ^ byte, 0x01000193);
    for (let i = 0; i < this.words.length; i++) {
      hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + 0x297a2d39;
      this.words[i] = hash;
    }
  }

  between(low: number, high: number): number {
    return low + ((high - low) * (this.next() >>> 0)) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  /** Nearly normal, with mean 0 and deviation 1: the sum of four uniform bytes. It never passes 3.46. */
  noise(): number {
    const bits = this.next();
    return ((bits & 255) + ((bits >>> 8) & 255) + ((bits >>> 16) & 255) + (bits >>> 24) - 510) / 147.8;
  }

  private next(): number {
    const words = this.words;
    const oldest = words[0]! ^ (words[0]! << 11);
    const newest = words[3]!;
    words[0] = words[1]!;
    words[1] = words[2]!;
    words[2] = newest;
    return (words[3] = newest ^ (newest >>> 19) ^ oldest ^ (oldest >>> 8));
  }
}
