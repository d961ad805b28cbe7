import type { AnyNode, Pattern, Statement } from 'acorn';
import { fixedKey, type FunctionNode } from '../syntax.js';
import { constant, unlessStopped, type Cases } from './cases.js';
import { Untranslatable } from './conditions.js';
import { conditional } from './operators.js';
import type { Source } from './source.js';

/** The function's own variables. One that is not declared yet has no value. */
export type Scope = ReadonlyMap<string, Cases | undefined>;

/** Follows a function's parameter, `const`, `if` and `return`. Expressions are left to `value`. */
export class Statements {
  constructor(
    private readonly source: Source,
    private readonly value: (node: AnyNode, scope: Scope) => Cases,
  ) {}

  invoke({ async, generator, params, id, body }: FunctionNode, argument: Cases, outer: Scope): Cases {
    if (async || generator) throw new Untranslatable('it is async or a generator');
    if (params.length > 1) throw new Untranslatable('it takes more than one parameter');
    const scope: Scope = id ? new Map([...outer, [id.name, undefined]]) : outer;
    const run = (inner: Scope): Cases =>
      body.type === 'BlockStatement'
        ? this.block(body.body, inner, () => constant(undefined))
        : this.value(body, inner);
    return params[0] ? this.bind(params[0], argument, scope, run) : run(scope);
  }

  /** The names that a pattern declares, each with the property that it takes, if it is not the whole value. */
  private namesIn(target: Pattern): [name: string, key?: string][] {
    if (target.type === 'Identifier') return [[target.name]];
    const part = (named: AnyNode, key: string | undefined): [string, string] =>
      named.type === 'Identifier' && key !== undefined ? [named.name, key] : this.source.refuse(target);
    if (target.type === 'ArrayPattern') {
      return target.elements.flatMap((named, at) => (named ? [part(named, ['key', 'value'][at])] : []));
    }
    if (target.type !== 'ObjectPattern') return this.source.refuse(target);
    return target.properties.map((each) =>
      each.type === 'Property' ? part(each.value, fixedKey(each.key, each.computed)) : this.source.refuse(each),
    );
  }

  private bind(target: Pattern, given: Cases, scope: Scope, next: (scope: Scope) => Cases): Cases {
    return unlessStopped([given], ([value]) => {
      if (target.type === 'Identifier') return next(new Map([...scope, [target.name, value]]));
      const [{ term }, other] = value;
      if (other || term.kind !== 'object' || (target.type === 'ArrayPattern' && !term.isPair))
        this.source.refuse(target);
      const parts = this.namesIn(target).map(
        ([name, key]) => [name, term.entries.get(key!) ?? this.source.refuse(target)] as const,
      );
      return next(new Map([...scope, ...parts]));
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
        case 'VariableDeclarator': {
          const value = first.init ? this.value(first.init, scope) : constant(undefined);
          return this.bind(first.id, value, scope, (inner) => run(rest, inner));
        }
        default:
          return this.source.refuse(first);
      }
    };
    const undeclared = this.declaredIn(statements).map((name) => [name, undefined] as const);
    return run(statements, new Map([...outer, ...undeclared]));
  }

  /** Also refuses what could declare a name from a place that is never reached. */
  private declaredIn(statements: readonly (Statement | null | undefined)[]): string[] {
    return statements.flatMap((statement) => {
      if (statement?.type === 'VariableDeclaration' && ['const', 'let'].includes(statement.kind)) {
        return statement.declarations.flatMap(({ id }) => this.namesIn(id).map(([name]) => name));
      }
      if (statement?.type === 'IfStatement') this.declaredIn([statement.consequent, statement.alternate]);
      else if (statement?.type === 'BlockStatement') this.declaredIn(statement.body);
      else if (statement && statement.type !== 'ReturnStatement') this.source.refuse(statement);
      return [];
    });
  }
}
