// From decoded lines of text to rows and rejects. No I/O.
export * from './parsing.js';
export { formatNames } from './detect/candidates.js';
export { type Detection, detectFormat, type Sample, SAMPLE_LINES } from './detect/index.js';
export { isOpenToDoubt, lookWider, WIDER_LINES } from './detect/wider.js';
export { fieldsOf, layoutSource } from './layout/regex.js';
export { explainMatch, type MatchExplanation } from './pattern/explain.js';
export { monthNames } from './time/months.js';
