export type Weighted<T> = readonly (readonly [weight: number, value: T])[];

/** Seeded, and built on arithmetic alone, so that every platform draws the same numbers. */
export class Random {
  constructor(private state: number) {}

  /** From 0 up to 1, by xorshift. */
  next(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 0x1_0000_0000;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  between(low: number, high: number): number {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  /** From 0 up to `count`, the low ones far more often. */
  popular(count: number): number {
    const draw = this.next();
    return Math.floor(count * draw * draw * (0.3 + 0.7 * draw));
  }

  pick<T>(values: readonly T[]): T {
    return values[this.popular(values.length)];
  }

  weighted<T>(choices: Weighted<T>): T {
    let left = this.next() * choices.reduce((total, [weight]) => total + weight, 0);
    return (choices.find(([weight]) => (left -= weight) < 0) ?? choices[0])[1];
  }

  /** About `median`, with a long tail above it. */
  skewed(median: number): number {
    const draw = this.next();
    return median * (0.45 + 0.75 * draw + 0.09 / (1.005 - draw));
  }
}
