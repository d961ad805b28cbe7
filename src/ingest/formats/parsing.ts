// What it takes to read lines by a spec. Worker threads import this, and so never load detection.
export type * from './spec.js';
export { createParser } from './parser.js';
export { planHolds, scanPlanFor } from './scan/index.js';
export * from './scan/plan.js';
export { heldLines, initialState, type ParserState, stateAfter } from './state.js';
export { type Converter, converterFor, targetColumns } from './values/convert.js';
export { inferType, widerType } from './values/numbers.js';
