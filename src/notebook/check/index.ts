import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import MagicString from 'magic-string';
import type TS from 'typescript';
import { CellSyntaxError, positionAt } from '../../kernel/cell.js';
import { compile } from '../../kernel/compile.js';
import { usersFile, type Failure } from '../../kernel/failure.js';
import type { Kernel } from '../../kernel/kernel.js';
import { CompiledFiles } from '../../kernel/typescript/compiled-files.js';
import { moduleOptions } from '../../kernel/typescript/options.js';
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

/** Type-checks all cells as one module, against the columns of the kernel's logs. Nothing is run. */
export async function checkNotebook(kernel: Kernel, notebook: Notebook): Promise<Failure[]> {
  const source = notebookText(notebook.cells);
  const edits = new MagicString(source);
  const failures: Failure[] = [];
  let end = 0;
  for (const cell of notebook.cells) {
    const start = end;
    end += cell.marker.length + cell.body.length;
    if (start > 0) edits.appendLeft(start, ';');
    try {
      const { asObject } = await compile(cell.body, kernel.transpiler);
      if (asObject)
        edits.appendLeft(end - cell.body.length, '(').appendLeft(end - cell.body.length + asObject.end, ')');
    } catch (error) {
      if (!(error instanceof CellSyntaxError)) throw error;
      failures.push({ error, places: [{ ...error.position, cell: runnable(notebook, cell) }] });
    }
  }
  if (failures.length > 0) return failures;

  const { cacheFolder } = kernel.transpiler;
  const { ts } = loadTypeScript(cacheFolder ? new CompiledFiles(cacheFolder) : undefined);
  const path = `${resolve(notebook.path)}.ts`;
  const options = compilerOptions(ts);
  const preloaded = kernel.evaluator.scope.preloadedNames;

  const joined = edits.toString();
  const renamed = new MagicString(joined);
  const alone = programOf(ts, path, joined, { ...options, noLib: true, noResolve: true, types: [] });
  const file = alone.getSourceFile(path)!;
  const cellStarts = notebook.cells.map(
    ({ line, marker }) => file.getLineStarts()[line - (marker ? 2 : 1)] ?? joined.length,
  );
  const startOfCellAt = (position: number): number => cellStarts.findLast((start) => start <= position) ?? 0;
  renameDeclarations(ts, file, alone.getTypeChecker(), renamed, { startOfCellAt, preloaded });
  renamed.append(`\n;${preludeOf(preloaded, (await kernel.session.logs.table()).schema)}`);

  const program = programOf(ts, path, renamed.toString(), options);
  const maps = [renamed, edits].map((step) => new TraceMap(step.generateMap({ hires: true }).toString()));
  const checked = program.getSourceFiles().filter((each) => !each.isDeclarationFile && /\.m?ts$/.test(each.fileName));
  return checked.flatMap((each) =>
    [...program.getSyntacticDiagnostics(each), ...program.getSemanticDiagnostics(each)]
      .filter(({ code }) => !IMPLICIT_ANY.has(code))
      .map(({ messageText, start = 0 }) => {
        const error = new LognbError(withOriginalNames(ts.flattenDiagnosticMessageText(messageText, '\n')));
        let position = positionAt(each.text, start);
        const isNotebook = resolve(each.fileName) === path;
        for (const map of isNotebook ? maps : []) {
          const { line, column } = originalPositionFor(map, position);
          position = { line: line ?? position.line, column: column ?? 0 };
        }
        const cell = isNotebook ? { source, file: notebook.path, line: 1 } : usersFile(each.fileName);
        return { error, places: cell ? [{ ...position, cell }] : [] };
      }),
  );
}
