import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** The usual work. What it leaves out is compiled when it is first used, as ever. */
const cells = [
  `logs.agg({ rows: F.count(), bytes: F.sum('size'), missing: F.countIf(col('status').eq(404)) })`,
  `const code = 404; logs.filter(r => r.status === code && r.path.startsWith('/')).top('url', 5)`,
  `await logs.select('host').distinct().count()`,
  `const days = logs.groupBy({ day: F.date('time') }).count().chart('line'); await days.save('days.svg'); days`,
  `await logs.groupBy('status').count().sort(desc('count')).chart('bar').save('codes.svg')`,
];

/** Runs the built command on its sample, and keeps V8's code cache for each bundle. */
export function fillCodeCaches(root) {
  const scratch = mkdtempSync(join(tmpdir(), 'lognb-build-'));
  const preload = `--require ${JSON.stringify(join(root, '.ci/keep-code-cache.cjs'))}`;
  const { status, stderr } = spawnSync(
    process.execPath,
    [join(root, 'dist/cli/main.js'), ...cells.flatMap((cell) => ['-e', cell])],
    { cwd: scratch, encoding: 'utf8', env: { ...process.env, LOGNB_CACHE_DIR: scratch, NODE_OPTIONS: preload } },
  );
  rmSync(scratch, { recursive: true, force: true });
  if (status !== 0) throw new Error(`the built command does not run:\n${stderr}`);
}
