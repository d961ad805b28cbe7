/** Buckets from `from` up to, but not including, `to`. */
export interface Run {
  readonly from: number;
  readonly to: number;
}

export type Sums = (from: number, to: number) => number;

/** Sums any run of the values in constant time. A run is cut off at both ends. */
export function sumsOf(values: Float64Array): Sums {
  const totals = new Float64Array(values.length + 1);
  values.forEach((value, index) => (totals[index + 1] = totals[index] + value));
  return (from, to) => totals[Math.min(to, values.length)] - totals[Math.max(from, 0)];
}

/** Interpolated. NaN of no values. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const sorted = Float64Array.from(values).sort();
  const place = (sorted.length - 1) * fraction;
  const below = sorted[Math.floor(place)];
  return below + (sorted[Math.ceil(place)] - below) * (place % 1);
}

export const median = (values: ArrayLike<number>): number => quantile(values, 0.5);

export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export function movingMean(values: Float64Array, reach: number): Float64Array {
  const sum = sumsOf(values);
  return values.map((_, at) => {
    const [from, to] = [Math.max(0, at - reach), Math.min(values.length, at + reach + 1)];
    return sum(from, to) / (to - from);
  });
}

/** NaNs are left out. A wide median moves slowly, so it is taken only a few times per window. */
export function movingMedian(values: Float64Array, reach: number): Float64Array {
  const stride = Math.ceil(reach / 24);
  let latest = NaN;
  return values.map((_, at) => {
    if (at % stride > 0) return latest;
    const middle = at + (stride >> 1);
    const window = values.subarray(Math.max(0, middle - reach), middle + reach + 1);
    return (latest = median(window.filter((value) => !Number.isNaN(value))));
  });
}
