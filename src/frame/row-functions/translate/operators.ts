import { literal } from '../../../plan/expression.js';
import { always, anyOf, computed, constant, each, either, isAlike, isExit, isNullish } from './cases.js';
import { merged, truth, within, type Cases, type Term } from './cases.js';
import { apply, folding, NEVER, not, some, Untranslatable, type Doubt } from './conditions.js';
import { arithmetic, compareNumbers, float, isNotANumber, isPlain, toFloat } from './numbers.js';
import { doubtAstral, toText } from './text.js';

const LONGEST_LIST = 10_000;

const comparisons = { '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' } as const;
const sums = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div', '%': 'mod' } as const;

/** What `typeof` answers, but for an integer past 2^53. */
function typeOf(term: Term): string {
  if (term.kind === 'constant') return typeof term.value;
  if (term.kind === 'other') throw new Untranslatable('it uses a nested value');
  if (term.kind === 'integer' || term.kind === 'float') return 'number';
  return term.kind === 'string' ? 'string' : 'object';
}

/** Splits a value by whether JavaScript takes it for true. */
function byTruth(term: Term, truthy: Cases, falsy: (value: Cases) => Cases): Cases {
  if (term.kind === 'constant') return term.value ? truthy : falsy(always(term));
  if (typeOf(term) === 'object' || !('sql' in term)) return truthy;
  if (term.kind === 'string') return either(apply('eq', term.sql, literal('')), falsy(constant('')), truthy);
  const isZero = apply('eq', term.sql, literal(0));
  return either(term.kind === 'float' ? some(isZero, isNotANumber(term.sql)) : isZero, falsy(always(term)), truthy);
}

export const toBoolean = (value: Cases): Cases =>
  each(value, (term) => byTruth(term, constant(true), () => constant(false)));

const negated = (value: Cases): Cases => each(value, (term) => byTruth(term, constant(false), () => constant(true)));

/** Stands for the right side of `&&`, `||` or `??` until that is put in. */
const RIGHT: Term = { kind: 'constant', value: Symbol('right') };

export function logical(operator: '&&' | '||' | '??', left: Cases, evaluateRight: () => Cases): Cases {
  const outcomes = each(left, (term) => {
    if (operator === '??') return always(isNullish(term) ? RIGHT : term);
    if (operator === '&&') return byTruth(term, always(RIGHT), (value) => value);
    return byTruth(term, always(term), () => always(RIGHT));
  });
  const kept = outcomes.filter(({ term }) => term !== RIGHT);
  const reached = anyOf(outcomes.filter(({ term }) => term === RIGHT));
  if (reached === NEVER) return outcomes;
  const right = evaluateRight().map(({ when, term }) => {
    // Where both sides give the same constant it does not matter which did, so `a || b` can stay `a OR b`.
    const others = kept.filter((each) => !isAlike(each.term, term));
    const overlaps = (term.kind === 'constant' || isExit(term)) && others.length < kept.length;
    return within(overlaps ? not(anyOf(others)) : reached, [{ when, term }])[0];
  });
  return merged([...kept, ...right]);
}

export function conditional(test: Cases, then: () => Cases, otherwise: () => Cases): Cases {
  return each(toBoolean(test), (term) => (term.kind === 'constant' && term.value ? then() : otherwise()));
}

export function unary(operator: string, value: Cases, doubts: Doubt[]): Cases {
  if (operator === '!') return negated(value);
  return each(value, (term) => {
    if (operator === 'void') return constant(undefined);
    if (operator === 'typeof') {
      if (term.kind === 'integer') toFloat(term, doubts);
      return constant(typeOf(term));
    }
    if (operator !== '+' && operator !== '-') throw new Untranslatable(`it uses ${operator}`);
    return binary('*', term, { kind: 'constant', value: operator === '+' ? 1 : -1 }, doubts);
  });
}

function equal(a: Term, b: Term, loosely: boolean, doubts: Doubt[]): Cases {
  if (isNullish(a) || isNullish(b)) return constant(false);
  const types = [typeOf(a), typeOf(b)];
  if (types.includes('bigint')) throw new Untranslatable('it compares with a bigint');
  if (!loosely && types[0] !== types[1]) return constant(false);
  if (types.includes('object')) throw new Untranslatable('it compares times, arrays or objects by identity');
  if (types.every((type) => type === 'string')) return truth(apply('eq', toText(a, doubts), toText(b, doubts)));
  return compareNumbers('eq', a, b, doubts);
}

function compare(name: 'lt' | 'le' | 'gt' | 'ge', a: Term, b: Term, doubts: Doubt[]): Cases {
  if (typeOf(a) !== 'string' || typeOf(b) !== 'string') {
    // A bigint is compared with a text exactly, not through a float.
    if ([a, b].some((term) => typeOf(term) === 'string')) [a, b].forEach((term) => toFloat(term, doubts));
    return compareNumbers(name, a, b, doubts);
  }
  const texts = [toText(a, doubts), toText(b, doubts)];
  const isBelowSurrogates = texts.some(
    (text) => text.kind === 'literal' && !/[\ud800-\uffff]/.test(String(text.value)),
  );
  if (!isBelowSurrogates) for (const text of texts) doubtAstral(text, doubts);
  return truth(apply(name, ...texts));
}

export function binary(operator: string, a: Term, b: Term, doubts: Doubt[]): Cases {
  if (a.kind === 'constant' && b.kind === 'constant') {
    const convertsNothing = operator.length === 3 && operator.endsWith('==');
    if (convertsNothing || (isPlain(a.value) && isPlain(b.value))) {
      return constant(folding(() => new Function('a', 'b', `return a ${operator} b`)(a.value, b.value)));
    }
    throw new Untranslatable(`it uses ${operator} on an array or an object`);
  }
  if (operator === '===' || operator === '==') return equal(a, b, operator === '==', doubts);
  if (operator === '!==' || operator === '!=') return negated(equal(a, b, operator === '!=', doubts));
  if (operator in comparisons) return compare(comparisons[operator as '<'], a, b, doubts);
  if (operator === '+' && [a, b].some((term) => ['string', 'object'].includes(typeOf(term)) && !isNullish(term))) {
    return computed('string', apply('concat', toText(a, doubts), toText(b, doubts)));
  }
  if (operator in sums) return arithmetic(sums[operator as '+'], a, b, doubts);
  throw new Untranslatable(`it uses ${operator}`);
}

/** As `includes` and `has` search: nothing is converted, and NaN is found. */
export function isAmong(term: Term, items: readonly unknown[]): Cases {
  if (term.kind === 'constant') return constant(items.includes(term.value));
  const type = typeOf(term);
  if (!('sql' in term) || type === 'object' || items.some((item) => typeof item === 'bigint')) {
    throw new Untranslatable('it searches a list for a time, an object or a bigint');
  }
  const candidates = items.filter(
    (item) => typeof item === type && (term.kind !== 'integer' || Number.isSafeInteger(item)),
  );
  if (candidates.length > LONGEST_LIST) throw new Untranslatable('it searches a list that is too long for a query');
  const values = candidates.map((value) => {
    if (term.kind === 'string') return toText({ kind: 'constant', value }, []);
    return term.kind === 'float' ? float(value as number) : literal(value as number);
  });
  return truth(values.length > 0 ? apply('isIn', term.sql, ...values) : NEVER);
}
