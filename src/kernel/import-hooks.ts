// Module hooks, which Node runs on a thread of their own once a cell imports something that is not built in.
import { existsSync, readFileSync, statSync, type Stats } from 'node:fs';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { dirname, isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { IMPORT_SCHEME } from './imports.js';
import { CompiledFiles } from './typescript/compiled-files.js';
import { moduleOptions } from './typescript/options.js';
import { createTranspiler } from './typescript/ts-node.js';

const isTypeScript = (url = ''): boolean => /^file:[^?]*\.m?ts(\?|$)/.test(url);
const statOf = (url: string): Stats | undefined => (existsSync(new URL(url)) ? statSync(new URL(url)) : undefined);

let files: CompiledFiles | undefined;
let transpile: ReturnType<typeof createTranspiler> | undefined;

/** The user's files that were imported, with the time of their last change. */
const imported = new Map<string, number | undefined>();
/** Part of their addresses. It goes up when any of them changes, so that they are all loaded afresh. */
let generation = 0;

export const initialize: InitializeHook<string | undefined> = (cacheFolder) => {
  if (cacheFolder) files = new CompiledFiles(cacheFolder);
};

/** As in TypeScript, an extension may be left out, and `.js` may stand for `.ts`. */
function findFile(specifier: string, parent: string): string | undefined {
  const { href } = isAbsolute(specifier) ? pathToFileURL(specifier) : new URL(specifier, parent);
  const endings = ['', '.ts', '.mts', '.js', '.mjs', '/index.ts', '/index.js'];
  const candidates = [...endings.map((ending) => href + ending), href.replace(/\.(m?)js$/, '.$1ts')];
  return candidates.find((url) => statOf(url)?.isFile());
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  let parent = context.parentURL!;
  if (specifier.startsWith(IMPORT_SCHEME)) {
    const query = new URL(specifier).searchParams;
    [specifier, parent] = [query.get('specifier')!, query.get('parent')!];
    if ([...imported].some(([url, changed]) => statOf(url)?.mtimeMs !== changed)) {
      imported.clear();
      generation++;
    }
  } else if (!isTypeScript(parent)) return next(specifier, context);

  // The copy that is running, whether or not another is installed beside the notebook.
  if (specifier === 'lognb') return { url: new URL('../index.js', import.meta.url).href, shortCircuit: true };
  const folder = dirname(fileURLToPath(parent));
  if (/^\.\.?(\/|$)/.test(specifier) || isAbsolute(specifier)) {
    const url = findFile(specifier, parent);
    if (!url) throw new Error(`cannot find '${specifier}' from ${folder}`);
    imported.set(url, statOf(url)?.mtimeMs);
    return { url: `${url}?generation=${generation}`, shortCircuit: true };
  }
  return Promise.resolve(next(specifier, { ...context, parentURL: parent })).catch((error: Error) => {
    const isMissing = error.message.startsWith('Cannot find package');
    throw isMissing ? new Error(`cannot find the package '${specifier}'; install it with npm in ${folder}`) : error;
  });
};

export const load: LoadHook = (url, context, next) => {
  const isJson = /\.json\?generation=\d+$/.test(url);
  if (!isJson && !isTypeScript(url)) return next(url, context);
  const path = fileURLToPath(url);
  const text = readFileSync(path, 'utf8').replace(/^\ufeff/, '');
  if (isJson)
    return { format: 'module', source: `export default JSON.parse(${JSON.stringify(text)})`, shortCircuit: true };

  const result = (transpile ??= createTranspiler(moduleOptions, files))(text, path);
  if ('code' in result) return { format: 'module', source: result.code, shortCircuit: true };
  const error = new SyntaxError(result.error);
  error.stack = `SyntaxError: ${result.error}\n    at ${path}:${result.position.line}:${result.position.column + 1}`;
  throw error;
};
