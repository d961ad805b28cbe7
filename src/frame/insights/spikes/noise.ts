import { clamp, quantile, sumsOf } from './numbers.js';

/** How far a count is from the expected one, in standard deviations. Never negative. */
export type Surprise = (seen: number, expected: number) => number;

/**
 * Two accounts of how counts scatter: the variance is a multiple of the mean to a power. Poisson's is the wary one
 * about lows. Tweedie's, for rows that come in clumps as the files of a page do, is the wary one about highs.
 */
const models = [
  {
    variance: (mean: number) => mean,
    deviance: (seen: number, mean: number) => 2 * ((seen > 0 ? seen * Math.log(seen / mean) : 0) - seen + mean),
    leastDispersion: 1,
  },
  {
    variance: (mean: number) => mean * Math.sqrt(mean),
    deviance: (seen: number, mean: number) => (4 * (Math.sqrt(seen) - Math.sqrt(mean)) ** 2) / Math.sqrt(mean),
    leastDispersion: 1e-9,
  },
];

const WINDOWS_PER_BLOCK = { least: 3, most: 24 };
const BUSY_BUCKETS_PER_BLOCK = 8;
const FEWEST_BLOCKS = 8;

/** The widest window of which so many buckets hold enough to measure its noise. */
export const widestWindow = (buckets: number): number =>
  Math.max(1, buckets / (WINDOWS_PER_BLOCK.least * FEWEST_BLOCKS));

/**
 * Measures the noise in sums of `width` buckets. It is averaged within blocks, so that rare clumps count, and a quantile
 * is taken over the blocks, so that incidents do not.
 */
export function surpriseFor(counts: Float64Array, expected: Float64Array, width: number): Surprise {
  const [seenIn, expectedIn] = [sumsOf(counts), sumsOf(expected)];
  const windows = counts.length - width + 1;
  const forRareRows = (BUSY_BUCKETS_PER_BLOCK * counts.length) / (counts.filter(Boolean).length || 1);
  const wanted = Math.max(WINDOWS_PER_BLOCK.most * width, forRareRows);
  const length = clamp(windows / FEWEST_BLOCKS, WINDOWS_PER_BLOCK.least * width, wanted);
  const blocks = Math.max(1, Math.round(windows / length));

  const dispersions = models.map(({ variance, leastDispersion }) => {
    const means = new Float64Array(blocks);
    for (let from = 0; from < windows; from++) {
      const mean = expectedIn(from, from + width);
      means[Math.floor((from * blocks) / windows)] +=
        (((seenIn(from, from + width) - mean) ** 2 / variance(mean)) * blocks) / windows;
    }
    // The upper quantile suits the noisier hours, but in a short log one incident can reach it.
    return Math.max(leastDispersion, Math.min(quantile(means, 0.7), 4 * quantile(means, 0.45)));
  });
  // A dispersion that comes from few windows may be too low.
  const doubt = 1 + (12 * width) / counts.length;
  return (seen, mean) =>
    Math.sqrt(
      Math.max(0, Math.min(...models.map(({ deviance }, model) => deviance(seen, mean) / dispersions[model]))) / doubt,
    );
}
