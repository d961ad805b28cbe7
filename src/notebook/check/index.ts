import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { TraceMap } from '@jridgewell/trace-mapping';
import MagicString from 'magic-string';
import type TS from 'typescript';
import { CellSyntaxError, positionAt, type Position } from '../../kernel/cell.js';
import { compile, trace } from '../../kernel/compile.js';
import { usersFile, type Failure, type Place } from '../../kernel/failure.js';
import type { Kernel } from '../../kernel/kernel.js';
import { moduleOptions } from '../../kernel/typescript/options.js';
import type { Transpiler } from '../../kernel/typescript/transpiler.js';
import { loadTypeScript } from '../../kernel/typescript/ts-node.js';
import { LognbError } from '../../plan/errors.js';
import { runnable, type Notebook } from '../file.js';
import { notebookText } from '../format.js';
import { preludeOf } from './prelude.js';
import { renameDeclarations, withOriginalNames } from './renaming.js';

/** A parameter, variable or package without a type is no fault in a notebook. */
const IMPLICIT_ANY = new Set([7005, 7006, 7016, 7019, 7031, 7034]);

function compilerOptions(ts: typeof TS): TS.CompilerOptions {
  const nodeTypes = dirname(createRequire(import.meta.url).resolve('@types/node/package.json'));
  return {
    ...ts.convertCompilerOptionsFromJson(moduleOptions, '.').options,
    strict: true,
    useUnknownInCatchVariables: false,
    allowImportingTsExtensions: true,
    allowJs: true,
    noEmit: true,
    skipLibCheck: true,
    types: ['node'],
    typeRoots: [dirname(nodeTypes)],
    paths: { lognb: [fileURLToPath(new URL('../../index.d.ts', import.meta.url))] },
  };
}

function programOf(ts: typeof TS, path: string, text: string, options: TS.CompilerOptions): TS.Program {
  const host = ts.createCompilerHost(options, true);
  const { readFile } = host;
  host.readFile = (name) => (resolve(name) === path ? text : readFile(name));
  return ts.createProgram([path], options, host);
}

/** The notebook as one module, in which each cell is parsed as it would be alone. Adds to `failures` where one is not. */
async function joinCells(notebook: Notebook, transpiler: Transpiler, failures: Failure[]): Promise<MagicString> {
  const edits = new MagicString(notebookText(notebook.cells));
  let start = 0;
  for (const cell of notebook.cells) {
    if (start > 0) edits.appendLeft(start, ';');
    start += cell.marker.length;
    try {
      const { asObject } = await compile(cell.body, transpiler);
      if (asObject) edits.appendLeft(start, '(').appendLeft(start + asObject.end, ')');
    } catch (error) {
      if (!(error instanceof CellSyntaxError)) throw error;
      failures.push({ error, places: [{ ...error.position, cell: runnable(notebook, cell) }] });
    }
    start += cell.body.length;
  }
  return edits;
}

function withUniqueNames(ts: typeof TS, text: string, notebook: Notebook, preloaded: readonly string[]): MagicString {
  const path = resolve('cells.ts');
  const program = programOf(ts, path, text, { ...compilerOptions(ts), noLib: true, noResolve: true, types: [] });
  const file = program.getSourceFile(path)!;
  const starts = notebook.cells.map(({ line, marker }) => file.getLineStarts()[line - (marker ? 2 : 1)] ?? text.length);
  const startOfCellAt = (position: number): number => starts.findLast((start) => start <= position) ?? 0;
  const edits = new MagicString(text);
  renameDeclarations(ts, file, program.getTypeChecker(), edits, { startOfCellAt, preloaded });
  return edits;
}

function beforeEdits(edits: MagicString): (position: Position) => Position {
  const map = new TraceMap(edits.generateMap({ hires: true }).toString());
  return (position) => trace(map, position) ?? position;
}

/** Type-checks all cells together, against the columns of the kernel's logs. Nothing is run. */
export async function checkNotebook(
  { transpiler, evaluator, session }: Kernel,
  notebook: Notebook,
): Promise<Failure[]> {
  const failures: Failure[] = [];
  const joined = await joinCells(notebook, transpiler, failures);
  if (failures.length > 0) return failures;

  const { ts } = loadTypeScript(transpiler.files);
  const preloaded = evaluator.scope.preloadedNames.filter((name) => !(name in globalThis));
  const renamed = withUniqueNames(ts, joined.toString(), notebook, preloaded);
  const prelude = preludeOf(preloaded, (await session.logs.table()).schema);
  const path = `${resolve(notebook.path)}.ts`;
  const program = programOf(ts, path, `${renamed.toString()}\n;${prelude}`, compilerOptions(ts));

  const [unjoin, unrename] = [joined, renamed].map(beforeEdits);
  const placesOf = (file: TS.SourceFile, index: number): Place[] => {
    const position = positionAt(file.text, index);
    const isNotebook = resolve(file.fileName) === path;
    const cell = isNotebook ? { source: joined.original, file: notebook.path, line: 1 } : usersFile(file.fileName);
    return cell ? [{ ...(isNotebook ? unjoin(unrename(position)) : position), cell }] : [];
  };
  const checked = program.getSourceFiles().filter((file) => !file.isDeclarationFile && /\.m?ts$/.test(file.fileName));
  return checked.flatMap((file) =>
    [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
      .filter(({ code }) => !IMPLICIT_ANY.has(code))
      .map(({ messageText, start = 0 }) => ({
        error: new LognbError(withOriginalNames(ts.flattenDiagnosticMessageText(messageText, '\n'))),
        places: placesOf(file, start),
      })),
  );
}
