import { types } from 'node:util';
import { literal, type Expression } from '../../../plan/expression.js';
import { portablePattern } from '../../../plan/portable-pattern.js';
import type { Value } from '../../../plan/schema.js';
import { perText } from '../../expressions/text.js';
import { isKnownAscii } from './ascii.js';
import { always, computed, constant, either, nullable, truth, type Cases, type Term } from './cases.js';
import { all, apply, folding, not, Untranslatable, type Doubt } from './conditions.js';
import { float, greater, isPlain, isSafeInteger, toFloat, toNumber } from './numbers.js';

// Engines count and order code points, and JavaScript UTF-16 units. That differs only past U+FFFF.

const portable = (pattern: RegExp): Expression => literal(portablePattern(pattern)!);
const ASTRAL = literal('[\\x{10000}-\\x{10ffff}]');
/** Latin, Greek, Cyrillic, scripts without case, symbols and emoji. The case of others may be new to Unicode. */
const SETTLED =
  '\\ufe00-\\ufeff\\0-\\u017e\\u0192\\u02b0-\\u02ff\\u0386-\\u03ce\\u0400-\\u045f\\u0590-\\u0fff\\u2000-\\u2122' +
  '\\u2190-\\u23ff\\u2500-\\u2bff\\u3000-\\u9fff\\uac00-\\ud7a3\\ufffd\\u{1f000}-\\u{1faff}';
/** Also those whose other case depends on their neighbours, or is more than one letter. */
export const unusualLetters = {
  lower: new RegExp(`[^${SETTLED}]|[İΣ]`, 'u'),
  upper: new RegExp(`[^${SETTLED}]|[ßŉΐΰ]`, 'u'),
};

/** Half of a surrogate pair cannot be written in UTF-8. */
export const isWellFormed = (text: string): boolean => !/\p{Surrogate}/u.test(text);

function doubtCharacters(text: Expression, characters: Expression, reason: string, doubts: Doubt[]): void {
  if (isKnownAscii(text)) return;
  doubts.push({ when: all(not(apply('isAscii', text)), apply('matches', text, characters)), reason });
}

export const doubtAstral = (text: Expression, doubts: Doubt[]): void =>
  doubtCharacters(text, ASTRAL, 'a text has a character that JavaScript counts as two, such as an emoji', doubts);

export function toText(term: Term, doubts: Doubt[]): Expression {
  if (term.kind === 'string') return term.sql;
  if (term.kind === 'integer') return apply('toText', term.sql);
  if (term.kind === 'float') {
    doubts.push({ when: not(isSafeInteger(term.sql)), reason: 'it writes a fraction as text' });
    return apply('toText', apply('toInteger', term.sql));
  }
  if (term.kind === 'constant' && Object(term.value) !== term.value && typeof term.value !== 'symbol') {
    if (isWellFormed(String(term.value))) return literal(String(term.value));
    throw new Untranslatable('it uses half of a surrogate pair');
  }
  throw new Untranslatable('it writes a time, an array or an object as text');
}

export function textLength(text: Expression): Cases {
  if (isKnownAscii(text)) return computed('integer', apply('length', text));
  const widened = apply('regexpReplace', text, ASTRAL, literal('..'));
  return computed('integer', apply('when', apply('isAscii', text), apply('length', text), apply('length', widened)));
}

/** A RegExp that has no memory of its last match, and no methods of the user's. */
export function patternOf(term: Term | undefined, allowGlobal = false): RegExp {
  const value = term?.kind === 'constant' ? term.value : undefined;
  if (!types.isRegExp(value) || Object.getPrototypeOf(value) !== RegExp.prototype) {
    throw new Untranslatable('it matches against something other than a fixed RegExp');
  }
  if (value.sticky || (value.global && !allowGlobal)) throw new Untranslatable(`${value} has the flag g or y`);
  return new RegExp(value);
}

export function matches(text: Expression, pattern: RegExp, doubts: Doubt[]): Expression {
  const source = portablePattern(pattern);
  if (source === undefined) return perText(String(pattern), text, { type: 'boolean' }, (value) => pattern.test(value));
  // Only a class that reaches beyond ASCII can take half of a pair.
  if (!pattern.unicode && /\[\^|\\x\{/.test(source)) doubtAstral(text, doubts);
  return apply('matches', text, literal(source));
}

export function matchOf(text: Expression, pattern: RegExp, doubts: Doubt[]): Cases {
  return either(matches(text, pattern, doubts), always({ kind: 'match', text, pattern }), constant(null));
}

export function groupOf(text: Expression, pattern: RegExp, index: number, doubts: Doubt[]): Cases {
  if (!pattern.unicode) doubtAstral(text, doubts);
  const group = (value: string): Value => pattern.exec(value)?.[index] ?? null;
  return nullable(perText(`${pattern}[${index}]`, text, { type: 'string' }, group), 'string', undefined);
}

const FARTHEST = 2 ** 30;

/** A fixed argument, as the whole number that a method takes it for. */
export function fixedIndex(term: Term | undefined, absent = 0): number {
  if (!term || (term.kind === 'constant' && term.value === undefined)) return absent;
  const number = toNumber(term);
  if (number.kind !== 'constant') throw new Untranslatable('it uses an index that varies');
  return Math.max(-FARTHEST, Math.min(FARTHEST, Math.trunc(number.value as number) || 0));
}

/** An argument of `slice`, counted from the start. */
function offset(text: Expression, term: Term | undefined, absent: number, doubts: Doubt[]): Expression {
  const fromEnd = (index: Expression): Expression => greater(apply('add', apply('length', text), index), literal(0));
  if (!term || term.kind === 'constant') {
    const index = fixedIndex(term, absent);
    return index < 0 ? fromEnd(literal(index)) : literal(index);
  }
  const number = toFloat(term, doubts);
  const isNear = apply('le', apply('abs', number), float(FARTHEST));
  doubts.push({ when: not(isNear), reason: 'an index is out of all range' });
  const index = apply('toInteger', apply('when', isNear, number, float(0)));
  return apply('when', apply('lt', index, literal(0)), fromEnd(index), index);
}

function between(text: Expression, from: Expression, to: Expression, doubts: Doubt[]): Cases {
  doubtAstral(text, doubts);
  const count =
    from.kind === 'literal' && to.kind === 'literal'
      ? literal(Math.max(0, Number(to.value) - Number(from.value)))
      : greater(apply('sub', to, from), literal(0));
  return computed('string', apply('substring', text, from, count));
}

/** From the end where negative, and undefined past either end. */
export function characterAt(text: Expression, index: number, doubts: Doubt[]): Cases {
  const length = apply('length', text);
  const from = index < 0 ? greater(apply('add', length, literal(index)), literal(0)) : literal(index);
  doubtAstral(text, doubts);
  const character = computed('string', apply('substring', text, from, literal(1)));
  return either(apply('gt', length, literal(index < 0 ? -index - 1 : index)), character, constant(undefined));
}

type Method = (text: Expression, args: readonly Term[], doubts: Doubt[]) => Cases | undefined;

const searching =
  (name: 'contains' | 'startsWith' | 'endsWith'): Method =>
  (text, args, doubts) =>
    args.length === 1 ? truth(apply(name, text, toText(args[0], doubts))) : undefined;

const changingCase =
  (name: 'lower' | 'upper'): Method =>
  (text, _, doubts) => {
    doubtCharacters(
      text,
      portable(unusualLetters[name]),
      'a text has a letter whose case engines change differently',
      doubts,
    );
    return computed('string', apply(name, text));
  };

const trimming =
  (spaces: RegExp): Method =>
  (text) =>
    computed('string', apply('regexpReplace', text, portable(spaces), literal('')));

/** For a method that engines lack, or have with other rules: JavaScript runs it once per distinct text. */
const asking =
  (name: string, type: 'string' | 'integer'): Method =>
  (text, args, doubts) => {
    const values = args.map((arg) => {
      if (arg.kind !== 'constant') throw new Untranslatable(`it gives ${name} an argument that varies`);
      if (types.isRegExp(arg.value)) return patternOf(arg, true);
      if (isPlain(arg.value) && isWellFormed(String(arg.value))) return arg.value;
      throw new Untranslatable(`it gives ${name} a function or an object`);
    });
    const compute = (value: string): Value => Reflect.apply(Reflect.get(String.prototype, name), value, values);
    // Arguments that are wrong fail on any text, and what is put in may be cut in two.
    if (!isWellFormed(folding(() => String(compute(''))))) return undefined;
    if (type === 'string') {
      if (values.some((value) => /[\u{10000}-\u{10ffff}]/u.test(String(value)))) return undefined;
      doubtAstral(text, doubts);
    }
    const shown = values.map((value) => (typeof value === 'string' ? JSON.stringify(value) : String(value)));
    return computed(type, perText(`${name}(${shown.join(', ')})`, text, { type }, compute));
  };

export const textMethods: Readonly<Record<string, Method>> = {
  includes: searching('contains'),
  startsWith: searching('startsWith'),
  endsWith: searching('endsWith'),
  toLowerCase: changingCase('lower'),
  toUpperCase: changingCase('upper'),
  trim: trimming(/^\s+|\s+$/),
  trimStart: trimming(/^\s+/),
  trimEnd: trimming(/\s+$/),
  toString: (text: Expression) => computed('string', text),
  concat: (text, args, doubts) => computed('string', apply('concat', text, ...args.map((arg) => toText(arg, doubts)))),
  match: (text, [pattern], doubts) => matchOf(text, patternOf(pattern), doubts),
  at: (text, [index], doubts) => characterAt(text, fixedIndex(index), doubts),
  slice: (text, [from, to], doubts) =>
    between(text, offset(text, from, 0, doubts), offset(text, to, FARTHEST, doubts), doubts),
  substring(text, [from, to], doubts) {
    const ends = [fixedIndex(from), fixedIndex(to, FARTHEST)].map((index) => Math.max(0, index));
    return between(text, literal(Math.min(...ends)), literal(Math.max(...ends)), doubts);
  },
  charAt(text, [given], doubts) {
    const index = fixedIndex(given);
    return index < 0 ? constant('') : between(text, literal(index), literal(index + 1), doubts);
  },
  indexOf(text, args, doubts) {
    if (args.length !== 1) return asking('indexOf', 'integer')(text, args, doubts);
    doubtAstral(text, doubts);
    return computed('integer', apply('indexOf', text, toText(args[0], doubts)));
  },
  split(text, [separator, limit], doubts) {
    if (separator?.kind !== 'constant' || typeof separator.value !== 'string' || !separator.value) return undefined;
    const most = fixedIndex(limit, FARTHEST);
    return most === FARTHEST ? computed('list', apply('split', text, toText(separator, doubts))) : undefined;
  },
  lastIndexOf: asking('lastIndexOf', 'integer'),
  search: asking('search', 'integer'),
  replace: asking('replace', 'string'),
  replaceAll: asking('replaceAll', 'string'),
  padStart: asking('padStart', 'string'),
  padEnd: asking('padEnd', 'string'),
};
