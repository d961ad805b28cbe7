import type { AnyNode, Function as FunctionNode } from 'acorn';
import { ancestor, simple } from 'acorn-walk';
import { ATTACH } from '../../frame/row-functions/captures.js';
import { RUNTIME, surround, type Pass } from './pass.js';

/** Readers for the names that a function mentions. They are lazy, so one for a name that is its own does no harm. */
function readersFor(fn: FunctionNode): string | undefined {
  if (fn.async || fn.generator || fn.params.length > 2) return undefined;
  const names = new Set<string>();
  simple(fn, { Identifier: ({ name }) => void names.add(name) });
  for (const param of fn.params) if (param.type === 'Identifier') names.delete(param.name);
  for (const special of ['arguments', '__proto__']) names.delete(special);
  return names.size > 0 ? `() => ({ ${[...names].map((name) => `${name}: () => ${name}`).join(', ')} })` : undefined;
}

/** The name that JavaScript gives an anonymous function in this place. Undefined for a place that is left alone. */
function nameAt(fn: AnyNode, parent: AnyNode): string | undefined {
  switch (parent.type) {
    case 'CallExpression':
      return parent.callee === fn ? undefined : '';
    case 'VariableDeclarator':
      return parent.id.type === 'Identifier' ? parent.id.name : undefined;
    case 'AssignmentExpression':
      return parent.operator === '=' && parent.left.type === 'Identifier' ? parent.left.name : undefined;
    case 'Property': {
      if (parent.computed || parent.method || parent.kind !== 'init') return undefined;
      const name = String(
        parent.key.type === 'Identifier' ? parent.key.name : (parent.key as { value: unknown }).value,
      );
      return name === '__proto__' ? undefined : name;
    }
    default:
      return /^(ArrayExpression|ArrowFunctionExpression|ConditionalExpression|ReturnStatement)$/.test(parent.type)
        ? ''
        : undefined;
  }
}

/** Lets a frame read the variables that a row function uses, in the function's own scope, and so translate it to SQL. */
export const attachCaptures: Pass = (program, edits) => {
  ancestor(program, {
    Function(fn, _, ancestors) {
      const parent = ancestors.at(-2) as AnyNode;
      const readers = readersFor(fn);
      if (!readers) return;
      if (fn.type === 'FunctionDeclaration') {
        const isShared = fn.id && /^(Program|Export)/.test(parent.type);
        if (isShared) edits.prepend(`${RUNTIME}.${ATTACH}(${fn.id!.name}, ${readers});`);
        return;
      }
      const name = nameAt(fn as AnyNode, parent);
      if (name === undefined) return;
      const naming = name && !fn.id ? `, ${JSON.stringify(name)}` : '';
      surround(edits, fn, ` ${RUNTIME}.${ATTACH}(`, `, ${readers}${naming})`);
    },
  });
};
