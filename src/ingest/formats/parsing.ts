// What it takes to read lines by a spec. Worker threads import this, and so never load detection.
import { fieldsOf } from './layout/regex.js';
import type { FlatLayout, FormatSpec } from './spec.js';
import { targetColumns } from './values/convert.js';

export type * from './spec.js';
export { createParser } from './parser.js';
export { heldLines, initialState, type ParserState, stateAfter } from './state.js';
export { type Converter, converterFor, targetColumns } from './values/convert.js';
export { inferType, widerType } from './values/numbers.js';

/**
 * The layout by which a scanner may read lines in the parser's place. A line that fits it, with every `shape` matched
 * and no time NaN, gives the parser's row: each field's `converterFor` values, and null in the spec's other columns.
 * Every other line must go to the parser. No field has the boundary `shape`, and no two fields fill one column.
 */
export function scannerLayout({ syntax, sequential, wrappers, derived }: FormatSpec): FlatLayout | undefined {
  if (sequential || wrappers.length > 0 || derived.length > 0 || !('usual' in syntax) || !syntax.usual)
    return undefined;
  const columns = fieldsOf(syntax.usual)
    .flatMap(targetColumns)
    .map(({ name }) => name);
  return new Set(columns).size === columns.length ? syntax.usual : undefined;
}
