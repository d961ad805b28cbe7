// From decoded lines of text to rows and rejects. No I/O.
export * from './parsing.js';
export { formatNames } from './detect/candidates.js';
export { type Detection, detectFormat, type Sample, SAMPLE_LINES } from './detect/index.js';
export { fieldsOf, layoutSource } from './layout/regex.js';
export { explainMatch, type MatchExplanation } from './pattern/explain.js';
export { monthNames } from './time/months.js';

/** Raise it with every change to how some line is read: caches hold the old reading. */
export const parserVersion = 5;
