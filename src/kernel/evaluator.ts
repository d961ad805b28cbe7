import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { plainTruth } from '../frame/expressions/expr.js';
import { ATTACH, attachCaptures } from '../frame/row-functions/captures.js';
import type { Cell } from './cell.js';
import type { CompiledCell } from './compile.js';
import { importFrom, moduleIn, pickExports, type Namespace } from './imports.js';
import { RUNTIME } from './passes/pass.js';
import { Scope } from './scope.js';

/** What the code that the passes write can call. */
export interface CellRuntime extends Pick<Scope, 'let' | 'const'> {
  hoist(name: string, declared: () => unknown): void;
  import: ((specifier: string) => Promise<Namespace>) & { meta: Record<'url' | 'filename' | 'dirname', string> };
  importNames(specifier: string, names: [local: string, exported: string][]): Promise<void>;
  [ATTACH]: typeof attachCaptures;
  truth: typeof plainTruth;
  guard(awaited: unknown): unknown;
  guardEach(iterable: AsyncIterable<unknown> | Iterable<unknown>): unknown;
}

/** Runs compiled cells in one scope. They share the main realm, so `instanceof` works on what lognb hands them. */
export class Evaluator {
  readonly scope = new Scope();
  /** Every cell that has run, by the name that stack traces give it. */
  readonly scripts = new Map<string, { readonly cell: Cell; readonly compiled: CompiledCell }>();
  #abandoned = 0;

  constructor(private readonly cacheFolder?: string) {}

  evaluate(cell: Cell, compiled: CompiledCell): Promise<unknown> {
    const filename = `lognb-cell-${this.scripts.size + 1}`;
    this.scripts.set(filename, { cell, compiled });
    this.scope.preload('require', () => createRequire(moduleIn(cell.folder)));
    const run = compileFunction(`'use strict'; return (async () => {\n${compiled.body}\n})();`, [RUNTIME], {
      filename,
      lineOffset: -1,
      contextExtensions: [this.scope.variables],
    });
    return run(this.#runtimeFor(cell));
  }

  /** No `await` that is now waiting will resume. Throwing from it instead would let a `catch` keep a loop going. */
  abandon(): void {
    this.#abandoned++;
  }

  readonly #guard = (awaited: unknown): Promise<unknown> => {
    const before = this.#abandoned;
    const never = (): Promise<never> => new Promise(() => {});
    return Promise.resolve(awaited).then(
      (value) => (before === this.#abandoned ? value : never()),
      (error) => (before === this.#abandoned ? Promise.reject(error) : never()),
    );
  };

  readonly #guardEach: CellRuntime['guardEach'] = (iterable) => {
    if (!(Symbol.asyncIterator in Object(iterable))) return iterable;
    const iterator = (iterable as AsyncIterable<unknown>)[Symbol.asyncIterator]();
    const guarded = { next: () => this.#guard(iterator.next()), return: iterator.return?.bind(iterator) };
    return { [Symbol.asyncIterator]: () => guarded };
  };

  #runtimeFor({ file, folder }: Cell): CellRuntime {
    const filename = join(folder, basename(file));
    const load = (specifier: string): Promise<Namespace> => importFrom(folder, String(specifier), this.cacheFolder);
    return {
      let: this.scope.let,
      const: this.scope.const,
      hoist: (name, declared) => this.scope.declare(name, Object.defineProperty(declared, 'name', { value: name })),
      import: Object.assign(load, { meta: { url: pathToFileURL(filename).href, filename, dirname: folder } }),
      importNames: async (specifier, names) => {
        const namespace = await load(specifier);
        for (const [name, value] of pickExports(namespace, specifier, names)) this.scope.declare(name, value, true);
      },
      [ATTACH]: attachCaptures,
      truth: plainTruth,
      guard: this.#guard,
      guardEach: this.#guardEach,
    };
  }
}
