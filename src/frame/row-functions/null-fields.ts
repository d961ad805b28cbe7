import type { AnyNode, Position } from 'acorn';
import { ancestor } from 'acorn-walk';
import type { Mapper } from './job.js';
import { fixedKey, innermostFunction, parseFunction, rowNames, type FunctionNode } from './syntax.js';

/** Where a function's source reads a property of a field, as `r.path.length` does. */
interface Access {
  readonly column: string;
  readonly property?: string;
  /** From the start of the function that it stands in. */
  readonly from: number;
  readonly to: number;
}

type Place = Pick<Position, 'line' | 'column'>;

/** A number that rises through a function's source, and is the same wherever in a script the function begins. */
const distance = (start: Place, { line, column }: Place): number =>
  line === start.line ? column - start.column : (line - start.line) * 2 ** 32 + column;

function accessesIn(fn: FunctionNode): Access[] {
  const { fieldAt } = rowNames(fn);
  const accesses: Access[] = [];
  ancestor(fn, {
    MemberExpression({ object, property, computed, loc }, _, ancestors) {
      const column = fieldAt(object as AnyNode);
      if (column === undefined) return;
      const { start } = innermostFunction(ancestors).loc!;
      const [from, to] = [distance(start, loc!.start), distance(start, loc!.end)];
      accesses.push({ column, property: fixedKey(property, computed), from, to });
    },
  });
  return accesses;
}

/** V8 formats a stack when it is first read, and only then shows its frames. */
function wasThrownAt(error: Error, accesses: readonly Access[]): boolean {
  const { prepareStackTrace } = Error;
  let found = false;
  Error.prepareStackTrace = (_, frames) => {
    const top = frames.at(0);
    if (top) {
      const start = { line: top.getEnclosingLineNumber()!, column: top.getEnclosingColumnNumber()! - 1 };
      const at = distance(start, { line: top.getLineNumber()!, column: top.getColumnNumber()! - 1 });
      found = accesses.some(({ from, to }) => from <= at && at < to);
    }
    return found ? '' : (prepareStackTrace?.(error, frames) ?? [error, ...frames].join('\n    at '));
  };
  try {
    void error.stack;
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
  return found;
}

/** `fn`, giving null where its own source reads a property of a null field. Any other error is passed on. */
export function stoppingAtNullFields(fn: Mapper): Mapper {
  const node = parseFunction(fn);
  const accesses = node ? accessesIn(node) : [];
  return (row) => {
    try {
      return fn(row);
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      const read = /^Cannot read properties of null \(reading '(.*)'\)$/.exec(error.message)?.[1];
      if (read === undefined) throw error;
      const suspects = accesses.filter(({ column, property = read }) => row[column] === null && property === read);
      if (suspects.length > 0 && wasThrownAt(error, suspects)) return null;
      const nulls = Object.keys(row).filter((name) => row[name] === null);
      if (nulls.length > 0) error.message += `; null in this row: ${nulls.join(', ')}`;
      throw error;
    }
  };
}
