import { types } from 'node:util';
import { Chart } from '../../frame/chart/index.js';
import { Expr, F } from '../../frame/expressions/index.js';
import { Frame } from '../../frame/frame.js';
import { Grouped } from '../../frame/grouped.js';
import type { Scope } from '../../kernel/scope.js';
import { keywords, nesting, openerBefore, type Token } from '../../kernel/tokens.js';
import type { ColumnType, Schema } from '../../plan/schema.js';

/** What an expression would give, judged from its text and from values that exist already. Nothing is ever run. */
export interface Guess {
  /** The value itself, or something with the same members. Absent for a row. */
  readonly like?: unknown;
  /** Of a frame, of its groups, or of one of its rows. */
  readonly columns?: Schema;
  /** Of groups. */
  readonly keys?: Schema;
}

const examples: Partial<Record<ColumnType, unknown>> = {
  string: '',
  date: '',
  integer: 0,
  float: 0,
  time: new Date(),
  list: [],
};
const actions = /^(collect|columns|count|explain|first|reduce|save|take)$/;
const sources = /^(frame|readLogs|readText|sql)$/;
const count: Schema = [{ name: 'count', type: 'integer' }];

export const isDot = (token?: Token): boolean => token?.text === '.' || token?.text === '?.';

/** An object and its prototypes, as far as they can be looked at without waking a proxy. */
export function prototypeChain(value: unknown): object[] {
  const chain: object[] = [];
  for (
    let link = value == null ? null : Object(value);
    link && !types.isProxy(link);
    link = Object.getPrototypeOf(link)
  ) {
    chain.push(link);
  }
  return chain;
}

function guessOf(like: unknown): Guess {
  return { like, columns: !types.isProxy(like) && like instanceof Frame ? like.knownSchema : undefined };
}

export class Guesser {
  constructor(
    private readonly tokens: readonly Token[],
    private readonly scope: Scope,
    private readonly logs: Schema,
  ) {}

  /** The expression that ends with the token at `index`. */
  at(index: number): Guess {
    const [before, token] = [this.tokens[index - 1], this.tokens[index]];
    if (!token) return {};
    if (token.kind === 'word') return isDot(before) ? this.#member(this.at(index - 2), token.text) : this.#name(index);
    if (token.kind === 'template') {
      const start = token.text.startsWith('}') ? openerBefore(this.tokens, index) : index;
      return { like: this.tokens[start - 1]?.text === 'sql' ? Frame.prototype : '' };
    }
    if (token.kind !== 'punctuation') return { like: token.kind === 'string' ? '' : token.kind === 'regex' ? /./ : 0 };
    if (token.text === '!') return this.at(index - 1);
    if (token.text !== ')' && token.text !== ']') return {};

    const opener = openerBefore(this.tokens, index);
    const previous = this.tokens[opener - 1];
    const isName = previous?.kind === 'word' && (!keywords.has(previous.text) || isDot(this.tokens[opener - 2]));
    if (token.text === ')') return isName ? this.#call(opener, index) : this.#parenthesised(opener, index);
    if (!isName && !/^[)\]]$/.test(previous?.text ?? '')) return { like: [] };
    return this.#member(this.at(opener - 1), before.text.replace(/^['"]|['"]$/g, ''));
  }

  /** The calls that the token at `index` is inside, innermost first. */
  *callsAround(index: number): Iterable<{ name: string; opener: number; receiver: Guess }> {
    for (let opener = index; (opener = openerBefore(this.tokens, opener)) > 0;) {
      if (this.tokens[opener].text !== '(') continue;
      const receiver = isDot(this.tokens[opener - 2]) ? this.at(opener - 3) : {};
      yield { name: this.tokens[opener - 1].text, opener, receiver };
    }
  }

  /** The columns that can be named at `index`. */
  columnsAt(index: number): Schema {
    return [...this.callsAround(index)].find(({ receiver }) => receiver.columns)?.receiver.columns ?? this.logs;
  }

  #name(index: number): Guess {
    const { text } = this.tokens[index];
    const following = (at: number): string =>
      this.tokens
        .slice(at + 1, at + 6)
        .map((token) => token.text)
        .join(' ');
    const parameter = this.tokens.findLastIndex(
      (token, at) => at < index && token.text === text && /^((: \w+ |, \w+ )?\) )?=>/.test(following(at)),
    );
    if (parameter >= 0) {
      const like = [...this.callsAround(parameter)].find(({ name }) => /\w/.test(name))?.receiver.like;
      return Array.isArray(like) ? this.#member({ like }, '0') : { columns: this.columnsAt(parameter) };
    }
    if (text === 'logs' && !Object.hasOwn(this.scope.variables, text))
      return { like: Frame.prototype, columns: this.logs };
    try {
      if (text in this.scope.variables) return guessOf(this.scope.variables[text]);
    } catch {
      // The logs are still being read.
      return { like: Frame.prototype };
    }
    return text in globalThis ? guessOf(Reflect.get(globalThis, text)) : text === 'r' ? { columns: this.logs } : {};
  }

  #member({ like, columns }: Guess, name: string): Guess {
    if (like === undefined) return { like: examples[columns?.find((column) => column.name === name)?.type ?? 'null'] };
    const owner = prototypeChain(like).find((link) => Object.hasOwn(link, name));
    return guessOf(owner && Object.getOwnPropertyDescriptor(owner, name)!.value);
  }

  #parenthesised(opener: number, closer: number): Guess {
    if (this.tokens[opener + 1].text !== 'await') return this.at(closer - 1);
    const call = this.tokens[closer - 1].text === ')' ? openerBefore(this.tokens, closer - 1) : 0;
    const action = this.tokens[call - 1]?.text;
    if (action === 'first') return { columns: this.at(call - 3).columns };
    return { like: action === 'count' ? 0 : action === 'collect' || action === 'take' ? [] : undefined };
  }

  #call(opener: number, closer: number): Guess {
    const name = this.tokens[opener - 1].text;
    if (!isDot(this.tokens[opener - 2])) {
      if (this.tokens[opener - 2]?.text === 'new') return this.#member(this.at(opener - 1), 'prototype');
      if (name === 'readLogs') return { like: Frame.prototype, columns: this.logs };
      return { like: name === 'col' ? Expr.prototype : sources.test(name) ? Frame.prototype : undefined };
    }
    const { like, columns = [], keys = [] } = this.at(opener - 3);
    const is = ({ prototype }: { prototype: object }): boolean => prototypeChain(like).includes(prototype);
    const named = this.#namedIn(opener, closer, columns);
    if (like === F || is(Expr)) return { like: Expr.prototype };
    if (is(Chart)) return { like: name === 'as' ? Chart.prototype : Promise.prototype };
    if (is(Grouped)) {
      if (name === 'pivot') return { like: Grouped.prototype, columns, keys };
      return { like: Frame.prototype, columns: [...keys, ...(name === 'count' ? count : named)] };
    }
    if (!is(Frame)) {
      const keepsType = /^(concat|filter|map|replace|replaceAll|slice|sort|toLowerCase|toSorted|toUpperCase|trim)$/;
      if (typeof like === 'string' && name === 'split') return { like: [''] };
      return keepsType.test(name) && (typeof like === 'string' || Array.isArray(like)) ? { like } : {};
    }
    if (actions.test(name)) return { like: Promise.prototype };
    if (name === 'chart') return { like: Chart.prototype };
    if (name === 'groupBy') return { like: Grouped.prototype, columns, keys: named };
    if (name === 'top') return { like: Frame.prototype, columns: [...named, ...count] };
    if (name === 'select' || name === 'agg') return { like: Frame.prototype, columns: named };
    const adds = /^(withColumn|rename|map|flatMap)$/.test(name);
    return { like: Frame.prototype, columns: adds ? [...columns, ...named] : columns };
  }

  /** The columns that a call's arguments name: by strings, by the keys of objects, and by `alias`. */
  #namedIn(opener: number, closer: number, known: Schema): Schema {
    let calls = 0;
    return this.tokens.slice(opener + 1, closer).flatMap((token, index, inside) => {
      if (token.text === '(' || token.text === ')') calls += nesting(token);
      const isKey = inside[index + 1]?.text === ':' && /^[{,]$/.test(inside[index - 1]?.text ?? '');
      const isString = token.kind === 'string' && inside[index - 1]?.text !== ':';
      if (!(isString && inside[index - 2]?.text === 'alias') && (calls > 0 || !(isKey || isString))) return [];
      const name = token.kind === 'string' ? token.text.slice(1, -1) : token.text;
      return known.find((column) => column.name === name) ?? { name, type: 'other' as const };
    });
  }
}
