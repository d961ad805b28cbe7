import { originalPositionFor, TraceMap, LEAST_UPPER_BOUND } from '@jridgewell/trace-mapping';
import { Parser, type Program } from 'acorn';
import MagicString from 'magic-string';
import { CellSyntaxError, type Position } from './cell.js';
import { objectReading, type ObjectReading } from './object-literal.js';
import { passes } from './passes.js';
import { lastExpression } from './passes/result.js';
import type { Transpiler } from './typescript/transpiler.js';

export interface CompiledCell {
  /** The body of an async function. */
  readonly body: string;
  readonly asObject?: ObjectReading;
  /** Where a place in `body` is in the cell's source. */
  locate(position: Position): Position | undefined;
  /** Where the expression that gives the cell its value begins. */
  locateResult(): Position | undefined;
}

const MAP_COMMENT = '//# sourceMappingURL=';

/** Accepts a top-level name that is declared twice. */
const CellParser = Parser.extend(
  (Base) =>
    class extends Base {
      declare scopeStack: unknown[];

      declareName(...details: unknown[]): void {
        if (this.scopeStack.length > 1) Reflect.get(Base.prototype, 'declareName').apply(this, details);
      }

      checkLocalExport(): void {}
    },
);

export function trace(map: TraceMap, position: Position): Position | undefined {
  let found = originalPositionFor(map, position);
  if (found.line === null) found = originalPositionFor(map, { ...position, bias: LEAST_UPPER_BOUND });
  return found.line === null ? undefined : { line: found.line, column: found.column };
}

/** `shift` takes a place in `text` to that in the cell's source. */
async function compileText(
  text: string,
  transpiler: Transpiler,
  shift: (position: Position) => Position,
): Promise<CompiledCell> {
  const transpiled = await transpiler.transpile(text);
  if ('error' in transpiled) throw new CellSyntaxError(transpiled.error, shift(transpiled.position));
  const mapStart = transpiled.code.lastIndexOf(MAP_COMMENT);
  const javaScript = transpiled.code.slice(0, mapStart).replace(/^#!/, '//');
  const toSource = (position?: Position): Position | undefined => {
    const map = Buffer.from(transpiled.code.slice(transpiled.code.indexOf(',', mapStart) + 1), 'base64').toString();
    const found = position && trace(new TraceMap(map), position);
    return found && shift(found);
  };

  let program: Program;
  try {
    program = CellParser.parse(javaScript, { ecmaVersion: 'latest', sourceType: 'module', locations: true });
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc?: Position };
    throw new CellSyntaxError(message.replace(/ \(\d+:\d+\)$/, ''), toSource(loc) ?? { line: 1, column: 0 });
  }

  const edits = new MagicString(javaScript);
  for (const pass of passes) pass(program, edits);
  return {
    body: edits.toString(),
    locate: (position) => toSource(trace(new TraceMap(edits.generateMap({ hires: true }).toString()), position)),
    locateResult: () => toSource(lastExpression(program)?.loc?.start),
  };
}

export async function compile(source: string, transpiler: Transpiler): Promise<CompiledCell> {
  const asObject = objectReading(source);
  if (asObject) {
    try {
      const lineUp = ({ line, column }: Position): Position => ({ line: Math.max(1, line - 1), column });
      return { ...(await compileText(asObject.text, transpiler, lineUp)), asObject };
    } catch {
      // Then it is a block, as in `{ let a = 1; f(a) }`.
    }
  }
  return compileText(source, transpiler, (position) => position);
}
