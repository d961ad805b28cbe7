import type { ExpressionStatement, Program } from 'acorn';
import { endOf, surround, type Pass } from './pass.js';

/** The statement that gives a cell its value. TypeScript ends a module with `export {}`, which does not count. */
export function lastExpression(program: Program): ExpressionStatement | undefined {
  const last = program.body.findLast(
    (statement) =>
      statement.type !== 'EmptyStatement' && !(statement.type === 'ExportNamedDeclaration' && !statement.declaration),
  );
  return last?.type === 'ExpressionStatement' ? last : undefined;
}

export const returnLastExpression: Pass = (program, edits) => {
  const last = lastExpression(program);
  if (last) surround(edits, { start: last.start, end: endOf(last, edits) }, 'return (', ')');
};
