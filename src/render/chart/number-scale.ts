import { rounded } from '../numbers.js';
import type { NumberAxis } from './description.js';
import { tickLabel } from './labels.js';

export interface Tick {
  readonly value: number;
  readonly label: string;
}

export interface Scale {
  readonly min: number;
  readonly max: number;
  readonly ticks: readonly Tick[];
  /** From 0 at `min` to 1 at `max`. */
  position(value: number): number;
}

export interface NumberScale extends Scale {
  /** A `symlog` scale is linear from zero to about `constant`, and logarithmic beyond. */
  readonly type: 'linear' | 'log' | 'symlog';
  readonly constant?: number;
}

export function extentOf(values: readonly number[]): [number, number] {
  return values.reduce(([min, max], value) => [Math.min(min, value), Math.max(max, value)], [Infinity, -Infinity]);
}

/** The least of 1, 2 and 5 times a power of ten that reaches `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return rounded([1, 2, 5, 10].find((factor) => rounded(factor * power) >= rounded(least))! * power);
}

/** The multiples of `step` from the last at or below `min` to the first at or above `max`. */
export function multiplesAround(min: number, max: number, step: number): number[] {
  const [first, last] = [Math.floor(precise(min / step)), Math.ceil(precise(max / step))];
  return Array.from({ length: last - first + 1 }, (_, index) => precise((first + index) * step) + 0);
}

const precise = (value: number): number => Number(value.toPrecision(15));

function linearTicks(values: readonly number[], axis: NumberAxis, intervals: number): number[] {
  let [min, max] = extentOf(values);
  if (rounded(min) === rounded(max)) [min, max] = min === 0 ? [0, 1] : extentOf([0, min * 2]);
  return multiplesAround(min, max, Math.max(roundStep((max - min) / intervals), axis.whole ? 1 : 0));
}

function logTicks(values: readonly number[], intervals: number): number[] {
  const [least, most] = extentOf(values.filter((value) => value !== 0).map(Math.abs));
  const [min, max] = extentOf(values);
  const lowest = Math.floor(rounded(Math.log10(least)));
  const decades = (Math.ceil(Math.log10(most)) - lowest) * (min < 0 && max > 0 ? 2 : 1);
  const stride = Math.max(1, Math.ceil(decades / intervals));
  const upTo = (limit: number): number[] => {
    const powers = [Number(`1e${lowest}`)];
    while (powers.at(-1)! < limit) powers.push(Number(`1e${lowest + powers.length * stride}`));
    return limit > 0 ? powers : [];
  };
  if (min > 0) return upTo(Math.max(max, least * 2));
  const below = upTo(-min).map((power) => -power);
  return [...below.reverse(), 0, ...upTo(max)];
}

/** A scale with round ends that holds `values`, with about `intervals` steps between its ticks. */
export function numberScale(axis: NumberAxis, values: readonly number[], intervals: number): NumberScale {
  const log = axis.log && values.some((value) => value !== 0);
  const marked = log ? logTicks(values, intervals) : linearTicks(values, axis, intervals);
  const [min, max] = [marked[0], marked.at(-1)!];
  const type = !log ? 'linear' : min > 0 ? 'log' : 'symlog';
  // Half the first power of ten leaves room between zero and it, so that the least bar shows.
  const constant = type === 'symlog' ? extentOf(marked.filter(Boolean).map(Math.abs))[0] / 2 : undefined;
  const stretch = (value: number): number => {
    if (constant) return Math.sign(value) * Math.log1p(Math.abs(value) / constant);
    return log ? Math.log(value) : value;
  };
  return {
    type,
    constant,
    min,
    max,
    ticks: marked.map((value) => ({ value, label: tickLabel(value, axis) })),
    position: (value) => (stretch(value) - stretch(min)) / (stretch(max) - stretch(min)),
  };
}
