import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, projectRoot } from '../support/files.js';
import { address } from './support/both.js';
import { start } from './support/command.js';

const notebooks = readdirSync(join(projectRoot, 'notebooks')).filter((name) => name.endsWith('.lognb'));

async function replay(name: string, ...flags: string[]) {
  const out = folderWith();
  const { status, stdout, stderr } = await start(['run', join(projectRoot, 'notebooks', name), '--out', out, ...flags]);
  expect(status, stderr).toBe(0);
  return {
    stdout,
    files: Object.fromEntries(readdirSync(out).map((file) => [file, readFileSync(join(out, file), 'utf8')])),
  };
}

test.each(notebooks)('%s prints and saves the same on both engines', async (name) => {
  const [local, spark] = await Promise.all([replay(name), replay(name, '--engine', address())]);
  expect(spark.stdout).toBe(local.stdout);
  expect(spark.files).toEqual(local.files);
});
