import type { Node, Program } from 'acorn';
import type MagicString from 'magic-string';

/** Reads a cell's JavaScript and records edits to it. All passes see the same tree, that of the unedited text. */
export type Pass = (program: Program, edits: MagicString) => void;

/** The name under which compiled code finds its `CellRuntime`. */
export const RUNTIME = '__cell';

/** Puts text around a node, outside whatever was put around it before. */
export function surround(edits: MagicString, node: Pick<Node, 'start' | 'end'>, before: string, after: string): void {
  edits.prependRight(node.start, before).appendLeft(node.end, after);
}

/** Where a statement ends, not counting its semicolon. */
export function endOf(statement: Node, edits: MagicString): number {
  return statement.end - Number(edits.original[statement.end - 1] === ';');
}
