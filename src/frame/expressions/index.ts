import { guardMethods, insteadOfFunctions, withArity } from '../misuse.js';
import * as expr from './expr.js';
import { generalFunctions } from './functions.js';
import { logFunctions } from './log-functions.js';

export { Descending, Expr } from './expr.js';

export const col = withArity('col', expr.col);
export const desc = withArity('desc', expr.desc);

/** The functions for column expressions. Where one takes a column, a string is that column's name. */
export const F = Object.freeze(guardMethods({ ...generalFunctions, ...logFunctions }, insteadOfFunctions, 'F.'));
