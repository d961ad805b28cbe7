import type { AnyNode } from 'acorn';
import { ancestor } from 'acorn-walk';
import { RUNTIME, surround, type Pass } from './pass.js';

const TAKES_CONDITION = new Set(['filter', 'where', 'contrast', 'when', 'countIf', 'and', 'or']);

/** Whether a node is a chain of calls that begins at `col` or `F`. */
function buildsExpression(node: AnyNode): boolean {
  if (node.type === 'Identifier') return node.name === 'col' || node.name === 'F';
  if (node.type === 'CallExpression') return buildsExpression(node.callee);
  return node.type === 'MemberExpression' && buildsExpression(node.object);
}

function isCondition(node: AnyNode, parent: AnyNode | undefined): boolean {
  if (parent?.type !== 'CallExpression' || parent.arguments[0] !== node) return false;
  const { callee } = parent;
  return (
    callee.type === 'MemberExpression' &&
    callee.property.type === 'Identifier' &&
    TAKES_CONDITION.has(callee.property.name)
  );
}

/**
 * To JavaScript a column expression is just true, so `a && b` would silently mean `b`. Operands that look like one are
 * checked when they run. A variable is checked only in `filter(a && b)` and the like: `given || fallback` is sound.
 */
export const guardConditions: Pass = (program, edits) => {
  const guard = (operand: AnyNode, operator: string, isSuspect = false): void => {
    if (isSuspect || (operand.type === 'CallExpression' && buildsExpression(operand))) {
      surround(edits, operand, ` ${RUNTIME}.truth(`, `, '${operator}')`);
    }
  };
  ancestor(program, {
    LogicalExpression(node, _, ancestors) {
      const { left, right, operator } = node;
      const joinsVariables = operator === '&&' && left.type === 'Identifier' && right.type !== 'CallExpression';
      if (operator !== '??') guard(left, operator, joinsVariables && isCondition(node, ancestors.at(-2)));
    },
    UnaryExpression: ({ argument, operator }) => operator === '!' && guard(argument, operator),
    ConditionalExpression: ({ test }) => guard(test, '?:'),
  });
};
