// The SQL for ingest/formats/values/escapes.ts.
import type { Escapes } from '../../../ingest/formats/index.js';
import { stringLiteral } from '../quoting.js';
import { mapPieces } from './regex.js';
import { when, type Steps } from './steps.js';

/** One printable character in UTF-8, with `~` before each byte and `.` for any hex digit. */
const PRINTABLE =
  '(?!~7f|~c2~[89]|~e2~80~a[89]|~ef~bf~bd)' +
  '(?:~[2-7].|~(?:c[2-9a-f]|d.)~[89ab].|~(?:e0~[ab].|ed~[89].|e[1-9abcef]~[89ab].)~[89ab].|' +
  '~(?:f0~[9ab].|f[123]~[89ab].|f4~8.)~[89ab].~[89ab].)';

/** Hex digits may be of either case, except after HAProxy's #. */
function printable(prefix: string): string {
  if (prefix === '#') return PRINTABLE.toUpperCase().replaceAll('.', '[\\dA-F]').replaceAll('~', prefix);
  const eitherCase = PRINTABLE.replace(/\[[^\]]*\]|[a-f]/g, (part) => {
    const members = part.replace(/[[\]]/g, '');
    return `[${members}${members.toUpperCase()}]`;
  });
  return eitherCase.replaceAll('.', '[\\da-fA-F]').replaceAll('~', prefix);
}

const hexBytes = (piece: string, prefix: string): string => `unhex(replace(${piece}, ${stringLiteral(prefix)}, ''))`;

/** Decodes `prefix`HH, and the other `escapes`, which `others` turns into text. */
function decode(text: string, prefix: string, escapes?: RegExp, others = (piece: string): string => piece): string {
  const [mark, prefixSource] = [prefix[0], prefix].map((literal) => literal.replace('\\', '\\\\'));
  const pieces = [`[^${mark}]+`, printable(prefixSource), ...(escapes ? [escapes.source] : [])].join('|');
  const decoded = mapPieces(
    text,
    pieces,
    (piece) =>
      `CASE WHEN length(${piece}) = 1 OR NOT startswith(${piece}, '${mark}') THEN ${piece}` +
      ` WHEN startswith(${piece}, ${stringLiteral(prefix)}) THEN CAST(${hexBytes(piece, prefix)} AS STRING)` +
      ` ELSE ${others(piece)} END`,
  );
  return when(`contains(${text}, '${mark}')`, decoded, text);
}

const JSON_ESCAPE = /\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|\\u[\da-fA-F]{4}|\\["\\/bfnrt]/;

const unescapers: Readonly<Record<Escapes, (text: string) => string>> = {
  backslash: (text) => decode(text, '\\x', /\\["\\]/, (piece) => `substr(${piece}, 2)`),
  json: (text) =>
    decode(text, '\\x', JSON_ESCAPE, (piece) =>
      when(
        `length(${piece}) = 2`,
        `translate(substr(${piece}, 2), 'bfnrt', ${stringLiteral('\b\f\n\r\t')})`,
        `decode(${hexBytes(piece, '\\u')}, 'UTF-16BE')`,
      ),
    ),
  plus: (text) => `replace(${text}, '+', ' ')`,
  percent: (text) => decode(text, '%'),
  hash: (text) => decode(text, '#'),
  cloudfront: (text) => decode(`regexp_replace(${text}, '%25(20|22|5[cC])', '%$1')`, '%'),
};

/** The character without which a text has no escapes. */
const marks: Readonly<Record<Escapes, string>> = {
  ...{ backslash: '\\', json: '\\', plus: '+' },
  ...{ percent: '%', hash: '#', cloudfront: '%' },
};

export function unescaped(text: string, escapes: Escapes | undefined, steps: Steps): string {
  if (!escapes) return text;
  if (!steps.quick) return unescapers[escapes](text);
  steps.doubts.add(`contains(__line_text, ${stringLiteral(marks[escapes])})`);
  return text;
}
