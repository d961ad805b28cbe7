export { filterRows, flatMapRows, mapRows, reducePairs, reduceRows, withResults } from './in-javascript.js';
export type { Mapper, Reducer } from './in-javascript.js';
