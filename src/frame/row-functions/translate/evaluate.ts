import type { AnyNode, CallExpression, MemberExpression, ObjectExpression, Pattern, Statement } from 'acorn';
import { column } from '../../../plan/expression.js';
import type { Schema } from '../../../plan/schema.js';
import { captureOf } from '../captures.js';
import {
  excerpt,
  fixedKey,
  parseFunction,
  rowNames,
  type FunctionNode,
  type RowFunction,
  type RowNames,
} from '../syntax.js';
import { always, constant, each, eachOf, isNullish, merged, nullable, unlessStopped } from './cases.js';
import type { Cases, Term } from './cases.js';
import { Untranslatable, type Doubt } from './conditions.js';
import { callFunction, callMethod, fixedItems, property, valuesOf } from './members.js';
import { isPlain } from './numbers.js';
import { binary, conditional, logical, toBoolean, unary } from './operators.js';
import { folding } from './text.js';

/** The function's own variables. One that is not declared yet has no value. */
type Scope = ReadonlyMap<string, Cases | undefined>;

const MOST_UNROLLED = 50;

export function sourceOf(fn: RowFunction): FunctionNode {
  const node = parseFunction(fn);
  if (!node) throw new Untranslatable('it is a method, or a bound or built-in function');
  return node;
}

export function capturedValue(fn: RowFunction, name: string): unknown {
  const read = captureOf(fn, name);
  if (!read) throw new Untranslatable(`it uses '${name}', and only a function written in a cell shows its variables`);
  return folding(read);
}

/** Runs a function's source on a row of columns in place of values. */
export class Evaluation {
  readonly doubts: Doubt[] = [];
  readonly result: Cases;
  private readonly names: RowNames;

  constructor(
    private readonly fn: RowFunction,
    node: FunctionNode,
    private readonly schema: Schema,
  ) {
    this.names = rowNames(node);
    const entries = new Map(schema.map(({ name, type }) => [name, nullable(column(name), type, null)]));
    this.result = this.invoke(node, always({ kind: 'object', entries }), new Map());
  }

  private invoke(node: FunctionNode, argument: Cases, outer: Scope): Cases {
    if (node.async || node.generator) throw new Untranslatable('it is async or a generator');
    if (node.params.length > 1) throw new Untranslatable('it takes more than one parameter');
    const scope: Scope = node.id ? new Map([...outer, [node.id.name, undefined]]) : outer;
    const run = (inner: Scope): Cases =>
      node.body.type === 'BlockStatement'
        ? this.block(node.body.body, inner, () => constant(undefined))
        : this.value(node.body, inner);
    return node.params[0] ? this.bind(node.params[0], argument, scope, run) : run(scope);
  }

  private bind(target: Pattern, given: Cases, scope: Scope, next: (scope: Scope) => Cases): Cases {
    return unlessStopped([given], ([value]) => {
      if (target.type === 'Identifier') return next(new Map([...scope, [target.name, value]]));
      const [{ term }] = value;
      if (value.length > 1 || term.kind !== 'object') throw this.refusal(target);
      const isPair = this.schema.map(({ name }) => name).join() === 'key,value' && term.entries.size === 2;
      const parts =
        target.type === 'ObjectPattern'
          ? target.properties.map((part) =>
              part.type === 'Property' ? ([fixedKey(part.key, part.computed), part.value] as const) : [],
            )
          : target.type === 'ArrayPattern' && isPair
            ? target.elements.flatMap((part, at) => (part ? [[['key', 'value'][at], part] as const] : []))
            : [[]];
      const inner = new Map(scope);
      for (const [key, part] of parts) {
        if (key === undefined || part?.type !== 'Identifier') throw this.refusal(target);
        inner.set(part.name, property(term, key, this.doubts));
      }
      return next(inner);
    });
  }

  /** `after` gives the result where the statements do not return. */
  private block(statements: readonly Statement[], outer: Scope, after: () => Cases): Cases {
    const run = ([first, ...rest]: readonly AnyNode[], scope: Scope): Cases => {
      switch (first?.type) {
        case undefined:
          return after();
        case 'ReturnStatement':
          return first.argument ? this.value(first.argument, scope) : constant(undefined);
        case 'BlockStatement':
          return this.block(first.body, scope, () => run(rest, scope));
        case 'IfStatement': {
          const branch = (taken?: Statement | null) => () => run(taken ? [taken, ...rest] : rest, scope);
          return conditional(this.value(first.test, scope), branch(first.consequent), branch(first.alternate));
        }
        case 'VariableDeclaration':
          return run([...first.declarations, ...rest], scope);
        case 'VariableDeclarator':
          if (!first.init) throw this.refusal(first);
          return this.bind(first.id, this.value(first.init, scope), scope, (inner) => run(rest, inner));
        default:
          throw this.refusal(first);
      }
    };
    return run(
      statements,
      new Map([...outer, ...this.declaredIn(statements).map((name) => [name, undefined] as const)]),
    );
  }

  /** Also refuses what could declare a name from a place that is never reached. */
  private declaredIn(statements: readonly (Statement | null | undefined)[]): string[] {
    const namesIn = (target: AnyNode | null): string[] => {
      if (target?.type === 'Identifier') return [target.name];
      if (target?.type === 'Property') return namesIn(target.value);
      if (target?.type === 'ObjectPattern') return target.properties.flatMap(namesIn);
      if (target?.type === 'ArrayPattern') return target.elements.flatMap(namesIn);
      if (target) throw this.refusal(target);
      return [];
    };
    return statements.flatMap((statement) => {
      if (statement?.type === 'VariableDeclaration' && ['const', 'let'].includes(statement.kind)) {
        return statement.declarations.flatMap(({ id }) => namesIn(id));
      }
      if (statement?.type === 'IfStatement') this.declaredIn([statement.consequent, statement.alternate]);
      else if (statement?.type === 'BlockStatement') this.declaredIn(statement.body);
      else if (statement && statement.type !== 'ReturnStatement') throw this.refusal(statement);
      return [];
    });
  }

  private value(node: AnyNode, scope: Scope): Cases {
    const { doubts } = this;
    const of = (part: AnyNode | null): Cases => (part ? this.value(part, scope) : constant(undefined));
    switch (node.type) {
      case 'Literal':
        return constant(node.value);
      case 'Identifier':
        if (!scope.has(node.name)) return constant(capturedValue(this.fn, node.name));
        if (scope.get(node.name)) return scope.get(node.name)!;
        break;
      case 'TemplateLiteral': {
        const pieces = node.expressions.flatMap((part, at) => [of(part), constant(node.quasis[at + 1].value.cooked)]);
        const append = (text: Cases, piece: Cases): Cases =>
          eachOf([text, piece], ([a, b]) => binary('+', a, b, doubts));
        return pieces.reduce(append, constant(node.quasis[0].value.cooked));
      }
      case 'UnaryExpression':
        return unary(node.operator, of(node.argument), doubts);
      case 'BinaryExpression':
        return eachOf([of(node.left), of(node.right)], ([a, b]) => binary(node.operator, a, b, doubts));
      case 'LogicalExpression':
        return logical(node.operator, of(node.left), () => of(node.right));
      case 'ConditionalExpression':
        return conditional(
          of(node.test),
          () => of(node.consequent),
          () => of(node.alternate),
        );
      case 'ChainExpression': {
        const missing: Term = { kind: 'constant', value: undefined };
        return merged(
          of(node.expression).map(({ when, term }) => ({ when, term: term.kind === 'skipped' ? missing : term })),
        );
      }
      case 'MemberExpression':
        return this.member(node, scope, (term, key) => property(term, key, doubts));
      case 'CallExpression':
        return this.call(node, scope);
      case 'NewExpression':
        return eachOf([node.callee, ...node.arguments].map(of), (terms) => {
          const [made, ...args] = valuesOf(terms) ?? [];
          if (made !== Date || args.length === 0 || !args.every(isPlain)) throw this.refusal(node);
          return constant(folding(() => Reflect.construct(Date, args)));
        });
      case 'ArrayExpression':
        if (node.elements.includes(null)) break;
        return unlessStopped(node.elements.map(of), (items) => always({ kind: 'array', items }));
      case 'ObjectExpression':
        return this.object(node, scope);
    }
    throw this.refusal(node);
  }

  private member(node: MemberExpression, scope: Scope, use: (receiver: Term, key: string) => Cases): Cases {
    return each(this.value(node.object, scope), (receiver, when) => {
      if (isNullish(receiver)) {
        if (node.optional) return always({ kind: 'skipped' });
        if (this.names.fieldAt(node.object) === undefined) {
          this.doubts.push({ when, reason: `${excerpt(this.fn, node.object)} can be null or undefined` });
        }
        return always({ kind: 'stopped' });
      }
      if (!node.computed) return use(receiver, fixedKey(node.property, false) ?? this.refuse(node));
      return each(this.value(node.property, scope), (key) =>
        key.kind === 'constant' && isPlain(key.value) && typeof key.value !== 'symbol'
          ? use(receiver, String(key.value))
          : this.refuse(node),
      );
    });
  }

  private call(node: CallExpression, scope: Scope): Cases {
    const { callee } = node;
    const { doubts } = this;
    const withArguments = (call: (args: Term[]) => Cases | undefined): Cases =>
      eachOf(
        node.arguments.map((arg) => this.value(arg, scope)),
        (args) => call(args) ?? this.refuse(callee, 'calls'),
      );
    if (callee.type !== 'MemberExpression') {
      if (callee.type !== 'Identifier') throw this.refusal(callee, 'calls');
      return each(this.value(callee, scope), (fn) =>
        withArguments((args) => (fn.kind === 'constant' ? callFunction(fn.value, undefined, args, doubts) : undefined)),
      );
    }
    return this.member(callee, scope, (receiver, name) => {
      const [test, ...others] = node.arguments;
      // Nothing else can see that the list of `split(…).pop()` got shorter.
      if (name === 'pop' && receiver.kind === 'list' && callee.object.type === 'CallExpression' && !test) {
        return callMethod(receiver, 'at', [{ kind: 'constant', value: -1 }], doubts)!;
      }
      if (test?.type !== 'ArrowFunctionExpression')
        return withArguments((args) => callMethod(receiver, name, args, doubts));
      const items = (name === 'some' || name === 'every') && others.length === 0 && fixedItems(receiver);
      if (!items || items.length > MOST_UNROLLED) throw this.refusal(callee, 'calls');
      return items.reduce<Cases>(
        (sofar, item) =>
          logical(name === 'some' ? '||' : '&&', sofar, () => toBoolean(this.invoke(test, constant(item), scope))),
        constant(name === 'every'),
      );
    });
  }

  private object({ properties }: ObjectExpression, scope: Scope): Cases {
    const entries = properties.flatMap((part): [string, Cases][] => {
      if (part.type === 'Property') {
        const key = fixedKey(part.key, part.computed);
        return key === undefined || key === '__proto__' ? this.refuse(part) : [[key, this.value(part.value, scope)]];
      }
      const [{ term }, other] = this.value(part.argument, scope);
      return term.kind === 'object' && !other ? [...term.entries] : this.refuse(part);
    });
    return unlessStopped(
      entries.map(([, value]) => value),
      (values) => always({ kind: 'object', entries: new Map(entries.map(([key], at) => [key, values[at]])) }),
    );
  }

  private refusal(node: AnyNode, verb = 'uses'): Untranslatable {
    return new Untranslatable(`it ${verb} ${excerpt(this.fn, node)}`);
  }

  private refuse(node: AnyNode, verb?: string): never {
    throw this.refusal(node, verb);
  }
}
