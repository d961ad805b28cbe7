import module from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LognbError, suggestion } from '../plan/errors.js';

export type Namespace = Record<string, unknown>;

/** An import of `lognb-import:?specifier=…&parent=…` is resolved as if `parent` had asked for `specifier`. */
export const IMPORT_SCHEME = 'lognb-import:';

let hooked = false;
let requests = 0;

/** The address of an imaginary module in a folder. */
export const moduleIn = (folder: string): string => pathToFileURL(join(folder, 'cell')).href;

export async function importFrom(folder: string, specifier: string, cacheFolder?: string): Promise<Namespace> {
  if (module.isBuiltin(specifier)) return import(specifier);
  if (!hooked) {
    hooked = true;
    process.setSourceMapsEnabled(true);
    module.register('./import-hooks.js', import.meta.url, { data: cacheFolder });
  }
  // Node remembers what a specifier resolved to. A new one each time lets an edited file be seen.
  const query = new URLSearchParams({ specifier, parent: moduleIn(folder), request: String(requests++) });
  return import(`${IMPORT_SCHEME}?${query}`);
}

/** The `[local, exported]` pairs of an import statement, as `[local, value]`. */
export function pickExports(namespace: Namespace, specifier: string, names: [string, string][]): [string, unknown][] {
  // Node finds only some of the names of a CommonJS package.
  const exported: Namespace = { ...Object(namespace.default), ...namespace, '*': namespace };
  return names.flatMap(([local, name]) => {
    if (Object.hasOwn(exported, name)) return [[local, exported[name]]];
    // A type is gone by now, and nothing but its capital tells it from a misspelt value.
    if (/^[A-Z]/.test(name)) return [];
    throw new LognbError(`'${specifier}' does not export '${name}'; ${suggestion(name, Object.keys(namespace))}`);
  });
}
