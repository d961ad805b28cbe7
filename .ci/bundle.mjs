import { readFile, rm, writeFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { build } from 'esbuild';

/** The command and the package share chunks, so that a cell and a module that it imports see the same classes. */
const entries = { main: 'cli/main', index: 'index', scanner: 'ingest/pieces/worker' };

const slashed = (path) => path.replaceAll('\\', '/');

/** Node takes about a millisecond for each module, so the entry points are joined into a few files. */
export async function bundle(root) {
  const [src, dist] = [join(root, 'src'), join(root, 'dist')];
  const outdir = join(dist, 'bundle');
  await rm(outdir, { recursive: true, force: true });

  // Modules find workers and data files from where their unbundled selves lie.
  const keepLocation = async ({ path }) => {
    const location = JSON.stringify(`../${slashed(relative(src, path)).replace(/\.ts$/, '.js')}`);
    const source = await readFile(path, 'utf8');
    return {
      loader: 'ts',
      contents: source.replaceAll('import.meta.url', `new URL(${location}, import.meta.url).href`),
    };
  };
  await build({
    entryPoints: Object.entries(entries).map(([out, name]) => ({ out, in: join(src, `${name}.ts`) })),
    outdir,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    plugins: [{ name: 'keep-location', setup: (plugin) => plugin.onLoad({ filter: /\.ts$/ }, keepLocation) }],
  });

  for (const [out, name] of Object.entries(entries)) {
    const target = `${'../'.repeat(name.split('/').length - 1) || './'}bundle/${out}.js`;
    await writeFile(
      join(dist, `${name}.js`),
      `${out === 'main' ? '#!/usr/bin/env node\n' : ''}export * from '${target}';\n`,
    );
  }
}
