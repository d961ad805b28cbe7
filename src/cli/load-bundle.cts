// Runs the files that .ci/bundle.mjs writes. It is CommonJS because Node 20 has no code cache for ES modules, and takes
// some milliseconds in every thread to get ready for them.
import buffer = require('node:buffer');
import fs = require('node:fs');
import path = require('node:path');
import url = require('node:url');
import vm = require('node:vm');

interface Bundle {
  readonly script: vm.Script;
  readonly codeCachePath: string;
  exports: unknown;
}

const folder = path.join(__dirname, '../bundle');
const loaded = new Map<string, Bundle>();

/** Code from a cache cannot use `import()` itself. */
const importModule = (specifier: string): Promise<unknown> => import(specifier);

/** Gives the bundle's exports. It runs once in each thread. */
function load(name: string): unknown {
  if (!loaded.has(name)) {
    const file = path.join(folder, `${name}.bundle`);
    const bytes = fs.readFileSync(file);
    // V8 checks little of a code cache, so only the Node that wrote one is given it.
    const codeCachePath = path.join(folder, `${name}.${process.version}-${process.platform}-${process.arch}.cache`);
    const cachedData = fs.existsSync(codeCachePath) ? fs.readFileSync(codeCachePath) : undefined;
    const source = bytes.toString(buffer.isAscii(bytes) ? 'latin1' : 'utf8');
    // A code cache keeps the name that stack traces show, so that must not say where the build took place.
    const script = new vm.Script(source, { filename: `${name}.bundle`, cachedData });
    const bundle = { script, codeCachePath, exports: {} };
    loaded.set(name, bundle);
    script.runInThisContext()(bundle, bundle.exports, require, load, importModule, url.pathToFileURL(file));
  }
  return loaded.get(name)!.exports;
}

export = { load, loaded };
