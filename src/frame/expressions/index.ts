import { generalFunctions } from './functions.js';
import { logFunctions } from './log-functions.js';

export { col, desc, Descending, Expr } from './expr.js';

/** The functions for column expressions. Where one takes a column, a string is that column's name. */
export const F = Object.freeze({ ...generalFunctions, ...logFunctions });
