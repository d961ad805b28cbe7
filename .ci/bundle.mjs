// Node takes about a millisecond for each module, and longer to compile it. So each thread's code is joined into one
// file, with the packages that it starts with, and V8's code cache is kept beside it. src/cli/load-bundle.cts runs them.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'esbuild';

/** The command and the package share a bundle, so that a cell and a module that it imports see the same classes. */
const lognb = `exports.command = () => require('./cli/main.ts'); exports.library = () => require('./index.ts');`;
const threads = {
  scanner: 'ingest/pieces/worker',
  transpiler: 'kernel/typescript/worker',
  watchdog: 'kernel/watchdog-worker',
};
/** Large, and not needed by every run, so each has a bundle of its own. */
const apart = ['vega', 'vega-lite'];
/** Native, reading files of their own, or seldom needed. Each of them can be loaded by `require`. */
const installed = [
  '@duckdb/node-bindings',
  '@grpc/*',
  '@resvg/resvg-js',
  'iconv-lite',
  'tinyglobby',
  'ts-node',
  'typescript',
  'xz-decompress',
];

const slashed = (path) => path.replaceAll('\\', '/');

const plugin = (src) => ({
  name: 'lognb',
  setup({ onLoad, onResolve }) {
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      // Modules find data files from where their unbundled selves lie.
      const location = JSON.stringify(`../${slashed(relative(src, path)).replace(/\.ts$/, '.js')}`);
      const contents = readFileSync(path, 'utf8')
        .replaceAll('createRequire(import.meta.url)(', 'require(')
        .replaceAll('import.meta.url', `new URL(${location}, bundleUrl).href`)
        .replaceAll(/\bimport\((?=specifier|`)/g, 'importModule(');
      return { loader: 'ts', contents };
    });
    onResolve({ filter: new RegExp(`^(${apart.join('|')})$`) }, ({ path, importer }) =>
      importer === '<stdin>' ? undefined : { path, namespace: 'apart' },
    );
    onLoad({ filter: /./, namespace: 'apart' }, ({ path }) => ({
      contents: `module.exports = loadBundle('${path}');`,
    }));
    // Under Node, Vega waits for a native canvas if there is one. Charts must not depend on that.
    onLoad({ filter: /vega-canvas\.node\.js$/ }, ({ path }) => ({
      contents: readFileSync(path.replace(/node\.js$/, 'browser.js')),
    }));
  },
});

/** The licences of the packages that these files belong to. */
function licences(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(slashed(file))?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map((file) => readFileSync(join(folder, file), 'utf8'))].join(
      '\n\n',
    );
  });
}

/** The files that Node is pointed at. */
async function writeEntries(src, dist) {
  for (const name of Object.keys(threads)) {
    writeFileSync(join(dist, `bundle/${name}.cjs`), `require('../cli/load-bundle.cjs').load('${name}');\n`);
  }
  // The command starts sooner as CommonJS, and nothing else in its folder is run unbundled.
  writeFileSync(join(dist, 'cli/package.json'), '{ "type": "commonjs" }\n');
  const command = `require('./load-bundle.cjs').load('lognb').command();`;
  writeFileSync(join(dist, 'cli/main.js'), `#!/usr/bin/env node\n${command}\n`);
  const { metafile } = await build({
    entryPoints: [join(src, 'index.ts')],
    format: 'esm',
    write: false,
    metafile: true,
  });
  const [{ exports }] = Object.values(metafile.outputs);
  const library = `export const { ${exports.join(', ')} } = bundles.load('lognb').library();`;
  writeFileSync(join(dist, 'index.js'), `import bundles from './cli/load-bundle.cjs';\n${library}\n`);
}

export async function bundle(root) {
  const [src, dist] = [join(root, 'src'), join(root, 'dist')];
  const outdir = join(dist, 'bundle');
  rmSync(outdir, { recursive: true, force: true });
  mkdirSync(outdir);

  const sources = {
    lognb,
    ...Object.fromEntries(Object.entries(threads).map(([name, entry]) => [name, `import './${entry}.ts';`])),
    ...Object.fromEntries(apart.map((name) => [name, `module.exports = require('${name}');`])),
  };
  const inputs = [];
  for (const [name, contents] of Object.entries(sources)) {
    const { metafile } = await build({
      stdin: { contents, resolveDir: src },
      absWorkingDir: root,
      outfile: join(outdir, `${name}.bundle`),
      bundle: true,
      format: 'cjs',
      platform: 'node',
      target: 'node20',
      supported: { 'dynamic-import': false },
      external: installed,
      banner: { js: `(function (module, exports, require, loadBundle, importModule, bundleUrl) { 'use strict';` },
      footer: { js: '})' },
      plugins: [plugin(src)],
      metafile: true,
      minifyWhitespace: true,
      lineLimit: 200,
      logLevel: 'error',
    });
    inputs.push(...Object.keys(metafile.inputs).map((file) => join(root, file)));
  }
  writeFileSync(join(outdir, 'LICENCES.txt'), licences(inputs).join('\n\n\n'));

  await writeEntries(src, dist);
}
