import { excerpt } from '../excerpt.js';
import { MAX_KEY_LENGTH } from '../limits.js';
import { TOO_MANY_COLUMNS } from '../row.js';
import { closingQuote, type PairScanner } from './pairs.js';

const keyPattern = new RegExp(`[^\\s="]{1,${MAX_KEY_LENGTH}}(?=[= ]|$)`, 'y');

/** A key without `=` is a flag: a `bare` value that ends before it starts. */
export const scanLogfmt: PairScanner = (text, pairs) => {
  pairs.count = 0;
  let flags = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === ' ') continue;
    keyPattern.lastIndex = at;
    const found = keyPattern.test(text);
    const start = keyPattern.lastIndex + 1;
    const isFlag = text[start - 1] !== '=';
    if (!found || (isFlag && pairs.count === 0)) {
      return `expected key=value at character ${at + 1}, found ${excerpt(text.slice(at))}`;
    }
    const key = text.slice(at, start - 1);
    const isQuoted = !isFlag && text[start] === '"';
    const end = isFlag ? start - 1 : isQuoted ? closingQuote(text, start + 1) : text.indexOf(' ', start);
    if (isQuoted && (end < 0 || (text[end + 1] ?? ' ') !== ' '))
      return `the field ${excerpt(key)} has no closing quote`;
    at = end < 0 ? text.length : end;
    if (isFlag) flags++;
    if (!pairs.add(key, isQuoted ? 'quoted' : 'bare', start + Number(isQuoted), at)) return TOO_MANY_COLUMNS;
  }
  // Or else each word of a sentence would become a column.
  return flags * 2 < pairs.count ? undefined : 'most of its words are not key=value';
};
