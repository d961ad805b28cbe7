// These tests watch a cluster's log and processes, and harm it, so they have one of their own.
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { startSpark } from '../../.ci/spark/server.mjs';
import { parseAddress } from '../../src/engine/spark/address.js';
import { Channel } from '../../src/engine/spark/channel.js';
import { sampleLog } from '../../src/ingest/sample/index.js';
import { InterruptedError } from '../../src/plan/errors.js';
import { hit } from '../ingest/formats/lines.js';
import { fileWith, folderWith } from '../support/files.js';
import { openSession, tuples, values } from '../support/session.js';
import { start } from './support/command.js';
import { streamed } from './support/streamed.js';

const token = 'right-SECRET';
let server;
beforeAll(async () => void (server = await startSpark({ token, quick: true })));
afterAll(() => server?.stop());

const address = () => `${server.address}/;token=${token}`;
const connect = (paths?: string[], parameters = '') => openSession(paths, { engine: address() + parameters });
const soon = (check: () => unknown) => vi.waitFor(check, { timeout: 180_000, interval: 100 });

/** A function that gives what the server has logged since. */
function watchLog() {
  const before = readFileSync(server.log).length;
  return () => readFileSync(server.log).toString('utf8', before);
}

const executorsIn = (text: string, event: RegExp) =>
  new Set(text.split('\n').flatMap((line) => (event.test(line) ? /executor (\d+)/.exec(line)![1] : [])));

/** The ids of the server's own processes whose command has `name` in it. */
const processes = (name: string) =>
  execFileSync('ps', ['-A', '-ww', '-o', 'pid=,pgid=,args='], { encoding: 'utf8', maxBuffer: 1 << 26 })
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, group, ...command]) => Number(group) === server.pid && command.join(' ').includes(name))
    .map(([id]) => Number(id));

const endless =
  "select id from range(0, 1000000, 1, 2) where java_method('java.lang.Thread', 'sleep', id * 0 + 50) = 'x'";

describe('the cluster', () => {
  test.skipIf(process.platform !== 'linux')('listens on loopback only', () => {
    const ours = processes('java').map((id) => `pid=${id},`);
    const listeners = execFileSync('ss', ['-Hltnp'], { encoding: 'utf8' })
      .split('\n')
      .filter((line) => ours.some((id) => line.includes(id)))
      .map((line) => line.split(/\s+/)[3]);
    expect(listeners.length).toBeGreaterThan(3);
    expect(listeners.filter((listener) => !/^(127\.0\.0\.1|\[::ffff:127\.0\.0\.1\]):\d+$/.test(listener))).toEqual([]);
  });

  test('shows progress, and stops the job on an interrupt', async () => {
    const { session, sql } = await connect();
    const progress = vi.spyOn(session.host, 'progress');
    const logged = watchLog();
    const failure = sql(Object.assign([endless], { raw: [endless] }))
      .collect()
      .catch((error) => error);
    await soon(() => expect(progress).toHaveBeenCalled());
    session.interrupt();
    expect(await failure).toBeInstanceOf(InterruptedError);
    await soon(() => expect(logged()).toContain('TaskKilled'));
    expect(await sql`select id from range(0, 4, 1, 4)`.count()).toBe(4);
  });

  test('stops the job when the command gets Ctrl-C', async () => {
    const run = start([fileWith(`${hit()}\n`), '--engine', address(), '-e', `console.log('now'); sql\`${endless}\``]);
    await new Promise((resolve) => run.child.stdout!.once('data', resolve));
    const logged = watchLog();
    await soon(() => expect(logged()).toContain('Starting task'));
    run.child.kill('SIGINT');
    expect((await run).status).toBe(130);
    await soon(() => expect(logged()).toContain('TaskKilled'));
  });

  test('parses on both executors, and answers rightly when one is killed in mid-query', async () => {
    const path = fileWith([...sampleLog()].join(''));
    const loading = watchLog();
    const [spark, local] = [await connect([path]), await openSession([path], { engine: undefined })];
    expect(processes('CoarseGrainedExecutorBackend')).toHaveLength(2);
    const stages = new Set(loading().match(/stage \d+\.0/g));
    const shared = [...stages].filter(
      (stage) => executorsIn(loading(), new RegExp(`Finished task .* in ${stage} `)).size === 2,
    );
    // Counting the lines and parsing them, at the least.
    expect(shared.length).toBeGreaterThanOrEqual(2);

    // Frozen, it cannot finish the task that it is given, so the kill never falls between two tasks.
    const [victim] = processes('CoarseGrainedExecutorBackend');
    process.kill(victim, 'SIGSTOP');
    const querying = watchLog();
    const answer = tuples(
      spark.sql`select status, count(*), sum(line * size) from logs
        where if(line % 10000 = 1, java_method('java.lang.Thread', 'sleep', line * 0 + 1000), '') <> 'x' group by 1`,
    );
    await soon(() => expect(executorsIn(querying(), /Starting task/).size).toBe(2));
    process.kill(victim, 'SIGKILL');
    expect(await answer).toEqual(
      await tuples(local.sql`select status, count(*), sum(line * size) from logs group by 1`),
    );
    // Spark's words for a task that was lost before its executor acknowledged it.
    expect(querying()).toContain('failed because while it was being computed, its executor exited');
    await soon(() => expect(querying()).toContain('Registered executor'));
  });
});

describe('a session that the server has forgotten', () => {
  async function openForgettable(path: string) {
    const sessionId = randomUUID();
    const opened = await connect([path], `;session_id=${sessionId}`);
    async function forget() {
      // Spark may keep a forgotten session's cache, which would then serve the new one.
      const { session } = opened;
      for await (const batch of (await session.engine()).run({ sql: 'CLEAR CACHE' }, session.watcher)) void batch;
      const channel = new Channel(parseAddress(address()));
      await channel.call('ReleaseSession', { sessionId, userContext: {} }, session.watcher.signal);
      channel.close();
    }
    return { opened, forget };
  }

  test('is made again, with its logs, caches and uploads as they were', async () => {
    const path = fileWith(`${hit('/a')}\nbroken\n${hit('/b')}\n`);
    const { opened, forget } = await openForgettable(path);
    const { logs, rejects, frame, notices } = opened;
    const kept = logs
      .join(frame([{ url: '/b', n: 2 }]), 'url')
      .select('url', 'n', 'line')
      .cache();
    expect(await tuples(kept)).toEqual([['/b', 2, 3]]);
    await forget();
    appendFileSync(path, `${hit('/b')}\n`);
    expect(await Promise.all([tuples(kept), logs.count(), values(rejects)])).toEqual([[['/b', 2, 3]], 2, ['broken']]);
    expect(notices.filter((notice) => notice.includes('forgotten'))).toHaveLength(1);
  });

  test('is not filled from logs that have changed since', async () => {
    const path = fileWith(`${hit('/a')}\n`);
    const { opened, forget } = await openForgettable(path);
    await forget();
    writeFileSync(path, `${hit('/a', '[04/Feb/2025:10:00:00 +0000]')}\n`);
    await expect(opened.logs.count()).rejects.toThrow(/replaced.*open them again/);
  });
});

test('the token is needed, can come from the environment, and is written nowhere', async () => {
  const folder = folderWith({
    'a.lognb': 'display(logs.count())\n// %%\nsql`select nonsense`',
    'a.log': `${hit()}\n`,
  });
  const [notebook, log, report] = ['a.lognb', 'a.log', 'a.html'].map((name) => join(folder, name));
  const replay = (parameters: string, env?) =>
    start(['run', notebook, log, '--engine', server.address + parameters, '--report', report], env);
  expect((await replay('')).stderr).toMatch(/wants a token; put it in SPARK_CONNECT_AUTHENTICATE_TOKEN/);
  const refused = await replay('/;token=wrong-SECRET');
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('refused the token') });
  const accepted = [await replay('', { SPARK_CONNECT_AUTHENTICATE_TOKEN: token }), await replay(`/;token=${token}`)];
  for (const { stdout, stderr } of accepted)
    expect([stdout, stderr]).toEqual([expect.stringMatching(/^1$/m), expect.stringContaining('nonsense')]);
  expect(JSON.stringify([refused, accepted, readFileSync(report, 'utf8')])).not.toContain('SECRET');
});

test("the server's death in mid-query is an error, and after its restart the session goes on", async () => {
  const { session, frame, notices } = await connect();
  const rows = frame([{ n: 1 }]);
  expect(await values(rows)).toEqual([1]);
  await expect(streamed(session, 300_000, server.stop)).rejects.toThrow(/did not finish: no answer from Spark/);
  server = await startSpark({ port: server.port, token, quick: true, master: 'local[1]' });
  expect(await values(rows)).toEqual([1]);
  expect(notices.join()).toContain('forgotten');
});
