import type * as Routes from './routes.js';

export type { Mapper, Reducer } from './job.js';

/** The parser and the translator load when the first row function runs. */
const lazily = <Name extends keyof typeof Routes>(name: Name): (typeof Routes)[Name] =>
  (async (...args: unknown[]) => Reflect.apply((await import('./routes.js'))[name], undefined, args)) as never;

export const filterRows = lazily('filterRows');
export const mapRows = lazily('mapRows');
export const flatMapRows = lazily('flatMapRows');
export const withResults = lazily('withResults');
export const reduceRows = lazily('reduceRows');
export const reducePairs = lazily('reducePairs');
