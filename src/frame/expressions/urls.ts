import { call, literal, type Expression } from '../../plan/expression.js';
import { portablePattern } from '../../plan/portable-pattern.js';
import { wrongArgument } from '../wrong-argument.js';
import { matches, regexpExtract, urlDecode } from './text.js';

const SCHEME = String.raw`[a-z][a-z\d+.-]*://`;
const HEX = String.raw`[\da-f]`;
const SHORTEST_HASH = 7;

/** A hash needs a digit, or 'defaced' would be one. Engines cannot look ahead, so each place of the first digit is listed. */
const hashes = Array.from(
  { length: SHORTEST_HASH },
  (_, letters) => String.raw`[a-f]{${letters}}\d${HEX}{${SHORTEST_HASH - letters - 1},}`,
);
const UUID = `${HEX}{8}(?:-${HEX}{4}){3}-${HEX}{12}`;
const ULID = String.raw`0[\da-hjkmnp-tv-z]{25}`;
const ID = String.raw`(?:\d+|${UUID}|${ULID}|${hashes.join('|')}|[a-f]{${SHORTEST_HASH},}\d${HEX}*)`;
const EXTENSION = String.raw`\d?[a-z][a-z\d]{0,11}`;

const pattern = (source: string): RegExp => new RegExp(source, 'is');

/** Only for patterns that every engine can run. */
export const replaced = (text: Expression, every: RegExp, by: string): Expression =>
  call('regexpReplace', text, literal(portablePattern(every)!), literal(by));

/** Each replacement is a pass over the text, so a single test first lets most paths by. */
export function route(path: Expression): Expression {
  const bare = replaced(path, /[?#].*/s, '');
  const file = pattern(String.raw`/${ID}\.${EXTENSION}$`);
  const foldedFile = call('concat', replaced(bare, file, '/:id'), regexpExtract(bare, /\.\w+$/));
  const folder = pattern(`/${ID}/`);
  // Neighbouring ids share a slash, so one pass folds only every other one.
  const folded = [folder, folder].reduce(
    (text, id) => replaced(text, id, '/:id/'),
    call('when', matches(bare, file), foldedFile, replaced(bare, pattern(`/${ID}$`), '/:id')),
  );
  return call('when', matches(path, pattern(`[?#]|/${ID}(?:[/.]|$)`)), folded, path);
}

export function extension(path: Expression): Expression {
  const bare = replaced(path, pattern(`^${SCHEME}[^/?#]*|[?#;].*`), '');
  return call('lower', regexpExtract(bare, pattern(String.raw`[^/]\.(${EXTENSION})$`)));
}

/** A pattern for a character of a parameter's name, however a client may have encoded it. */
function spellings(character: string): string {
  if (/[a-z\d]/i.test(character)) return character;
  const encoded = Buffer.from(character).toString('hex').replace(/../g, '%$&');
  const plain = character === ' ' ? '\\+' : character.replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
  return `(?:${plain}|${encoded}|${encoded.toUpperCase()})`;
}

/** `text` is a URL where it begins as one, and otherwise a query. */
export function queryParam(text: Expression, name: string): Expression {
  if (typeof name !== 'string' || name === '')
    throw wrongArgument('queryParam', "a column and a parameter's name, as in F.queryParam('url', 'q')", name);
  const query = replaced(text, pattern(String.raw`^(?:/|${SCHEME})[^?#]*\??|^\?|#.*`), '');
  const value = regexpExtract(query, new RegExp(`(?:^|&)${Array.from(name, spellings).join('')}(?:=([^&]*)|&|$)`));
  return urlDecode(replaced(value, /\+/, ' '));
}

export function domain(url: Expression): Expression {
  const withScheme = String.raw`^(?:${SCHEME}|//)(?:[^/?#]*@)?(\[[\da-f:.]+\]|[^\s/?#:@[]+)`;
  const without = String.raw`^([a-z\d][a-z\d.-]*\.[a-z]{2,})(?::\d+)?(?:[/?#]|$)`;
  return call('lower', call('coalesce', ...[withScheme, without].map((one) => regexpExtract(url, pattern(one)))));
}
