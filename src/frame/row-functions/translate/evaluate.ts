import type { AnyNode, CallExpression, MemberExpression, ObjectExpression } from 'acorn';
import { column } from '../../../plan/expression.js';
import { factsOf } from '../../../plan/facts.js';
import type { Plan } from '../../../plan/query.js';
import type { Column } from '../../../plan/schema.js';
import { isPair } from '../../row-objects.js';
import { fixedKey, rowNames, type RowFunction, type RowNames } from '../syntax.js';
import { markAscii } from './ascii.js';
import { always, constant, each, eachOf, isNullish, merged, nullable, unlessStopped } from './cases.js';
import type { Cases, Term } from './cases.js';
import { folding, type Doubt } from './conditions.js';
import { callFunction, callMethod, fixedItems, property, valuesOf } from './members.js';
import { isPlain } from './numbers.js';
import { binary, conditional, logical, toBoolean, unary } from './operators.js';
import { Source } from './source.js';
import { Statements, type Scope } from './statements.js';

const MOST_UNROLLED = 50;

function valuesIn(input: Plan, { name, type }: Column): Cases {
  const [values, facts] = [column(name), factsOf(input, name)];
  if (facts?.isAscii) markAscii(values);
  return nullable(values, type, null, facts);
}

/** Runs a function's source on a row of columns in place of values. */
export class Evaluation {
  readonly doubts: Doubt[] = [];
  readonly result: Cases;
  private readonly names: RowNames;
  private readonly source: Source;
  private readonly statements: Statements;

  constructor(fn: RowFunction, input: Plan) {
    this.source = new Source(fn);
    this.names = rowNames(this.source.node);
    this.statements = new Statements(this.source, (node, scope) => this.value(node, scope));
    const entries = new Map(input.schema.map((field) => [field.name, valuesIn(input, field)]));
    const row = always({ kind: 'object', entries, isPair: isPair([...entries.keys()]) });
    this.result = this.statements.invoke(this.source.node, row, new Map());
  }

  private value(node: AnyNode, scope: Scope): Cases {
    const { doubts } = this;
    const of = (part: AnyNode | null): Cases => (part ? this.value(part, scope) : constant(undefined));
    switch (node.type) {
      case 'Literal':
        return constant(node.value);
      case 'Identifier':
        if (!scope.has(node.name)) return constant(this.source.captured(node.name));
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
          if (made !== Date || args.length === 0 || !args.every(isPlain)) return this.source.refuse(node);
          return constant(folding(() => Reflect.construct(Date, args)));
        });
      case 'ArrayExpression':
        if (node.elements.includes(null)) break;
        return unlessStopped(node.elements.map(of), (items) => always({ kind: 'array', items }));
      case 'ObjectExpression':
        return this.object(node, scope);
    }
    return this.source.refuse(node);
  }

  private member(node: MemberExpression, scope: Scope, use: (receiver: Term, key: string) => Cases): Cases {
    return each(this.value(node.object, scope), (receiver, when) => {
      if (isNullish(receiver)) {
        if (node.optional) return always({ kind: 'skipped' });
        if (this.names.fieldAt(node.object) === undefined) {
          this.doubts.push({ when, reason: `${this.source.quote(node.object)} can be null or undefined` });
        }
        return always({ kind: 'stopped' });
      }
      if (!node.computed) return use(receiver, fixedKey(node.property, false) ?? this.source.refuse(node));
      return each(this.value(node.property, scope), (key) =>
        key.kind === 'constant' && isPlain(key.value) && typeof key.value !== 'symbol'
          ? use(receiver, String(key.value))
          : this.source.refuse(node),
      );
    });
  }

  private call(node: CallExpression, scope: Scope): Cases {
    const { callee } = node;
    const { doubts } = this;
    const withArguments = (call: (args: Term[]) => Cases | undefined): Cases =>
      eachOf(
        node.arguments.map((arg) => this.value(arg, scope)),
        (args) => call(args) ?? this.source.refuse(callee, 'calls'),
      );
    if (callee.type !== 'MemberExpression') {
      if (callee.type !== 'Identifier') return this.source.refuse(callee, 'calls');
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
      if (!items || items.length > MOST_UNROLLED) return this.source.refuse(callee, 'calls');
      return items.reduce<Cases>(
        (sofar, item) =>
          logical(name === 'some' ? '||' : '&&', sofar, () =>
            toBoolean(this.statements.invoke(test, constant(item), scope)),
          ),
        constant(name === 'every'),
      );
    });
  }

  private object({ properties }: ObjectExpression, scope: Scope): Cases {
    const entries = properties.flatMap((part): [string, Cases][] => {
      if (part.type === 'Property') {
        const key = fixedKey(part.key, part.computed);
        return key === undefined || key === '__proto__'
          ? this.source.refuse(part)
          : [[key, this.value(part.value, scope)]];
      }
      const [{ term }, other] = this.value(part.argument, scope);
      return term.kind === 'object' && !other ? [...term.entries] : this.source.refuse(part);
    });
    return unlessStopped(
      entries.map(([, value]) => value),
      (values) => always({ kind: 'object', entries: new Map(entries.map(([key], at) => [key, values[at]])) }),
    );
  }
}
