import { isAscii } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import type * as TsNode from 'ts-node';
import type TypeScript from 'typescript';
import type { Position } from '../cell.js';
import type { CompiledFiles } from './compiled-files.js';
import type { TranspileOptions } from './options.js';

export type Transpiled =
  /** The code ends with a comment that holds its source map. */
  { readonly code: string } | { readonly error: string; readonly position: Position };

const require = createRequire(import.meta.url);
const compilerPath = require.resolve('typescript');
const CODE_CACHE = 'typescript.js';

const typicalCell = `import { a } from 'a';
const n: number = await f<T>('x', { y: [1, /z/] }).g((r) => r.s >= 500 && !r.t?.u, \`\${a}\`) as N;
for (const [k, v] of m) if (k) { function h(p = 1) { return p; } }`;

/** Loads TypeScript through V8's code cache. If there was none, `keep` saves one with all that `exercise` runs. */
export function loadTypeScript(files?: CompiledFiles): { ts: typeof TypeScript; keep(exercise: () => void): void } {
  const cachedData = files?.read(CODE_CACHE);
  const source = readFileSync(compilerPath);
  const script = new Script(Module.wrap(source.toString(isAscii(source) ? 'latin1' : 'utf8')), {
    filename: compilerPath,
    cachedData,
  });
  const module = Object.assign(new Module(compilerPath), { filename: compilerPath, loaded: true });
  script.runInThisContext()(module.exports, createRequire(compilerPath), module, compilerPath, dirname(compilerPath));
  require.cache[compilerPath] = module;
  const keep = (exercise: () => void): void => {
    if (!files || (cachedData && !script.cachedDataRejected)) return;
    exercise();
    files.write(CODE_CACHE, script.createCachedData());
  };
  return { ts: module.exports, keep };
}

/** Only for a thread of its own: ts-node reads the environment, and takes over the formatting of stacks. */
export function createTranspiler(
  compilerOptions: TranspileOptions,
  files?: CompiledFiles,
): (source: string, fileName: string) => Transpiled {
  for (const name of Object.keys(process.env)) if (name.startsWith('TS_NODE_')) delete process.env[name];
  // Otherwise ts-node keeps a cache of its own in the shared temporary folder.
  process.env.DISABLE_V8_COMPILE_CACHE = '1';
  const { ts, keep } = loadTypeScript(files);
  const { create, TSError } = require('ts-node') as typeof TsNode;
  const service = create({
    cwd: dirname(compilerPath),
    compiler: compilerPath,
    skipProject: true,
    transpileOnly: true,
    compilerOptions,
  });
  keep(() => service.compile(typicalCell, 'cell.ts'));

  return (source, fileName) => {
    try {
      return { code: service.compile(source, fileName) };
    } catch (error) {
      const first = error instanceof TSError ? error.diagnostics[0] : undefined;
      if (!first?.file) throw error;
      const { line, character } = first.file.getLineAndCharacterOfPosition(first.start ?? 0);
      const message = ts.flattenDiagnosticMessageText(first.messageText, ' ');
      return { error: message, position: { line: line + 1, column: character } };
    }
  };
}
