import { LognbError } from '../../plan/errors.js';
import { columnNames, type Schema } from '../../plan/schema.js';

const QUOTED_OR_COMMENT = /'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|--.*|\/\*[^]*?\*\//g;
const SHUFFLES =
  /\b(group\s+by|distinct|join|union|intersect|except|over|pivot|unpivot|exists)\b|\bin\s*\(\s*select\b/i;
const ORDER_BY = /\border\s+by\b/i;

/** The text with its strings, quoted names and comments blanked, so that a search finds only SQL's own words. */
export function wordsOf(sql: string): string {
  return sql.replace(QUOTED_OR_COMMENT, (found) => (/^[-/]/.test(found) ? ' ' : '#').repeat(found.length));
}

/** SQL ignores case, so of two columns such as `GET` and `get` it would read the first for both. */
export function refuseNamesAlike(sql: string, schema: Schema): void {
  const names = columnNames(schema);
  const text = sql.replace(QUOTED_OR_COMMENT, (found) => (/^["`]/.test(found) ? found : ' '));
  const written = new Set([...text.split(/["`]/), ...text.split(/\W/)]);
  for (const name of names.filter((each) => written.has(each))) {
    const first = names.find((other) => other.toLowerCase() === name.toLowerCase());
    if (first !== name)
      throw new LognbError(`SQL cannot tell the column '${name}' from '${first}'; rename one of them`);
  }
}

function outsideBrackets(words: string): string {
  let depth = 0;
  return words.replace(/[^]/g, (character) => {
    if (character === '(') depth++;
    const kept = depth > 0 ? '#' : character;
    if (character === ')') depth--;
    return kept;
  });
}

export function withoutTerminator(sql: string): string {
  return sql.slice(0, wordsOf(sql).replace(/[\s;]*$/, '').length);
}

/**
 * Gives a query one order, where engines would choose any: ties under its ORDER BY, and the rows of an unordered
 * grouping or join, follow the columns from left to right.
 */
export function withDefiniteOrder(sql: string, columnCount: number): string {
  const words = wordsOf(sql);
  const outer = outsideBrackets(words);
  const isOrdered = ORDER_BY.test(outer);
  const isShuffled = SHUFFLES.test(outer) || (SHUFFLES.test(words) && !ORDER_BY.test(words));
  const isSelect = /^\s*(select|with|from|#)/i.test(outer);
  if (!isSelect || !(isOrdered || isShuffled) || /\border\s+by\s+all\b/i.test(outer)) return sql;

  const end = /(?<![.\w]|\bas\s+)(limit|offset|fetch)\s+(?!from\b|as\b)[\w$:#]|$/i.exec(outer)!.index;
  const positions = Array.from({ length: columnCount }, (_, index) => `${index + 1} NULLS LAST`).join(', ');
  return `${sql.slice(0, end)}\n${isOrdered ? ',' : 'ORDER BY'} ${positions} ${sql.slice(end)}`;
}
