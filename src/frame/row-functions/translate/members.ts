import { types } from 'node:util';
import { literal, type Expression } from '../../../plan/expression.js';
import { DAY, HOUR, MINUTE } from '../../../plan/zone.js';
import { perText } from '../../expressions/text.js';
import { always, computed, constant, nullable, truth, type Cases, type Term } from './cases.js';
import { all, apply, folding, not, Untranslatable, type Doubt } from './conditions.js';
import { float, greater, isNotANumber, isPlain, lesser, mathOf, toFloat, toNumber } from './numbers.js';
import { isAmong, toBoolean } from './operators.js';
import { characterAt, fixedIndex, groupOf, matches, matchOf, patternOf } from './text.js';
import { textLength, textMethods, toText } from './text.js';

/** A property of a captured value, where reading it runs none of the user's code. */
export function fixedProperty(value: unknown, key: string): unknown {
  for (let holder = Object(value); holder !== null; holder = Object.getPrototypeOf(holder)) {
    const found = types.isProxy(holder) ? {} : Object.getOwnPropertyDescriptor(holder, key);
    if (found && !('value' in found)) throw new Untranslatable(`it reads '${key}' through a getter`);
    if (found) return found.value;
  }
  return undefined;
}

const listItem = (list: Expression, index: number): Cases =>
  nullable(apply('at', list, literal(index)), 'string', undefined);

export function property(term: Term, key: string, doubts: Doubt[]): Cases {
  if (term.kind === 'constant') return constant(fixedProperty(term.value, key));
  if (term.kind === 'object' && term.entries.has(key)) return term.entries.get(key)!;
  if (key === 'length' && term.kind === 'string') return textLength(term.sql);
  if (key === 'length' && term.kind === 'list') return computed('integer', apply('length', term.sql));
  if (/^(0|[1-9]\d{0,8})$/.test(key)) {
    if (term.kind === 'string') return characterAt(term.sql, Number(key), doubts);
    if (term.kind === 'list') return listItem(term.sql, Number(key));
    if (term.kind === 'match') return groupOf(term.text, term.pattern, Number(key), doubts);
    if (term.kind === 'array') return term.items[Number(key)] ?? constant(undefined);
  }
  throw new Untranslatable(`it reads the property '${key}'`);
}

/** The items of an array that is the same for every row. */
export function fixedItems(term: Term): unknown[] | undefined {
  if (term.kind === 'constant') {
    const { value } = term;
    const isOrdinary =
      Array.isArray(value) && !types.isProxy(value) && Object.getPrototypeOf(value) === Array.prototype;
    return isOrdinary && Object.keys(value).length === value.length ? value : undefined;
  }
  return term.kind === 'array' && term.items.every((item) => item.length === 1)
    ? valuesOf(term.items.map(([only]) => only.term as Term))
    : undefined;
}

export function valuesOf(terms: readonly Term[]): unknown[] | undefined {
  const values = terms.flatMap((term) => (term.kind === 'constant' ? [term.value] : []));
  return values.length === terms.length ? values : undefined;
}

/** For each method: the length of its unit, how many make a round, and what it answers at the start of 1970. */
const clockParts: Readonly<Record<string, readonly [unit: number, round: number, first: number]>> = {
  getUTCSeconds: [1000, 60, 0],
  getUTCMinutes: [MINUTE, 60, 0],
  getUTCHours: [HOUR, 24, 0],
  getUTCDay: [DAY, 7, 4],
};

function timeMethod(time: Expression, name: string): Cases | undefined {
  const milliseconds = apply('epochMs', time);
  if (name === 'getTime' || name === 'valueOf') return computed('integer', milliseconds);
  if (!Object.hasOwn(clockParts, name)) return undefined;
  const [unit, round, first] = clockParts[name].map(literal);
  const units = apply('toInteger', apply('floor', apply('div', milliseconds, unit)));
  return computed('integer', apply('mod', apply('add', apply('add', apply('mod', units, round), round), first), round));
}

/** `name` is the method's. Undefined where the engine has nothing that does the same. */
export function callMethod(receiver: Term, name: string, args: readonly Term[], doubts: Doubt[]): Cases | undefined {
  const items = name === 'includes' && args.length === 1 && fixedItems(receiver);
  if (items) return isAmong(args[0], items);
  switch (receiver.kind) {
    case 'string':
      return Object.hasOwn(textMethods, name) ? textMethods[name](receiver.sql, args, doubts) : undefined;
    case 'integer':
    case 'float':
      return name === 'toString' && args.length === 0 ? computed('string', toText(receiver, doubts)) : undefined;
    case 'time':
      return timeMethod(receiver.sql, name);
    case 'list':
      return name === 'at' ? listItem(receiver.sql, fixedIndex(args[0])) : undefined;
    case 'constant':
      return callFunction(fixedProperty(receiver.value, name), receiver.value, args, doubts);
    default:
      return undefined;
  }
}

const methodsOf = (holder: object, wanted: RegExp): unknown[] =>
  Object.getOwnPropertyNames(holder).flatMap((name) => (wanted.test(name) ? [Reflect.get(holder, name)] : []));

/** Built-in functions that change nothing, and give the same answer each time. */
const pure = new Set<unknown>([
  ...[String, Number, Boolean, parseInt, parseFloat, isNaN, isFinite, Date.parse, Date.UTC],
  ...methodsOf(Math, /^(?!random)[a-z]/),
  ...methodsOf(Number, /^is/),
  ...methodsOf(String.prototype, /^(?!matchAll)/),
  ...methodsOf(Number.prototype, /^to/),
  ...methodsOf(Date.prototype, /^(get|valueOf|toISOString)/),
]);

/** A function is known by what it is, never by its name. */
export function callFunction(fn: unknown, self: unknown, args: readonly Term[], doubts: Doubt[]): Cases | undefined {
  const [first] = args;
  const receiver: Term = { kind: 'constant', value: self };
  const values = valuesOf(args.map((arg) => (arg.kind === 'constant' && types.isRegExp(arg.value) ? fresh(arg) : arg)));
  const isOwnReceiver = isPlain(self) || self === Math || self === Number || self === Date;
  if (pure.has(fn) && isOwnReceiver && values?.every((value) => isPlain(value) || types.isRegExp(value))) {
    return constant(folding(() => Reflect.apply(fn as () => unknown, self, values)));
  }
  if (!first) return undefined;
  if (fn === Set.prototype.has && types.isSet(self)) return isAmong(first, [...Set.prototype.values.call(self)]);
  if (fn === Map.prototype.has && types.isMap(self)) return isAmong(first, [...Map.prototype.keys.call(self)]);
  if (fn === RegExp.prototype.test || fn === RegExp.prototype.exec) {
    const pattern = patternOf(receiver);
    if (values && isPlain(values[0]))
      return constant(folding(() => Reflect.apply(fn as () => unknown, pattern, values)));
    const text = toText(first, doubts);
    return fn === RegExp.prototype.test ? truth(matches(text, pattern, doubts)) : matchOf(text, pattern, doubts);
  }
  const { name } = Object(fn) as { name: string };
  if (typeof self === 'string' && Object.hasOwn(textMethods, name) && fn === Reflect.get(String.prototype, name)) {
    return textMethods[name](toText(receiver, doubts), args, doubts);
  }
  return convert(fn, args, doubts);
}

const fresh = (pattern: Term): Term => ({ kind: 'constant', value: patternOf(pattern, true) });

function convert(fn: unknown, args: readonly Term[], doubts: Doubt[]): Cases | undefined {
  const [first, ...others] = args;
  if (fn === Math.max || fn === Math.min) {
    const numbers = args.map((arg) => toFloat(arg, doubts));
    return computed('float', numbers.reduce(fn === Math.max ? greater : lesser));
  }
  if (fn === parseInt || fn === parseFloat) {
    const radix = fixedIndex(others[0]);
    const parse = (text: string): number => (fn === parseInt ? parseInt(text, radix) : parseFloat(text));
    const name = fn === parseInt ? `parseInt(…, ${radix})` : 'parseFloat';
    return computed('float', perText(name, toText(first, doubts), { type: 'float' }, parse));
  }
  if (fn === String) return computed('string', toText(first, doubts));
  if (fn === Boolean) return toBoolean(always(first));
  if (fn === Number)
    return first.kind === 'integer' ? computed('float', toFloat(first, doubts)) : always(toNumber(first));

  const converts = fn === isNaN || fn === isFinite;
  if (!converts && fn !== Number.isNaN && fn !== Number.isFinite && fn !== Number.isInteger)
    return mathOf(fn, first, doubts);
  if (!converts && first.kind !== 'integer' && first.kind !== 'float')
    return first.kind === 'other' ? undefined : constant(false);
  const number = toFloat(first, doubts);
  if (fn === isNaN || fn === Number.isNaN) return truth(isNotANumber(number));
  const finite = not(apply('ge', apply('abs', number), float(Infinity)));
  return truth(fn === Number.isInteger ? all(finite, apply('eq', apply('floor', number), number)) : finite);
}
