import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hit } from '../ingest/formats/lines.js';
import { fileWith, folderWith } from '../support/files.js';
import { openSession } from '../support/session.js';
import { address } from './support/both.js';
import { start } from './support/command.js';
import { relayTo } from './support/relay.js';
import { streamed } from './support/streamed.js';

test('without --engine, gRPC is not loaded', async () => {
  const code = `(await import('node:module')).createRequire(process.cwd() + '/').cache`;
  const cell = `await logs.count(); Object.keys(${code}).some((path) => path.includes('grpc-js'))`;
  const log = fileWith(`${hit()}\n`);
  expect((await start([log, '-e', cell])).stdout).toBe('false\n');
  expect((await start([log, '-e', cell, '--engine', address()])).stdout).toBe('true\n');
});

test('a server that is down', async () => {
  const relay = await relayTo(address());
  relay.close();
  const run = await start(['--engine', `sc://127.0.0.1:${relay.port}/;token=SECRET`, '-e', '1']);
  expect(run).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/no answer from Spark at 127\.0\.0\.1:\d+ .*running\n$/),
  });
  expect(run.stderr).not.toContain('SECRET');
});

test('a result goes on from where its connection broke', async () => {
  const relay = await relayTo(address());
  const { session } = await openSession(undefined, { engine: `sc://127.0.0.1:${relay.port}` });
  expect(await streamed(session, 3000, relay.cut)).toEqual(Array.from({ length: 4000 }, (_, id) => id));
});

test('a connection that falls silent is given up', async () => {
  const relay = await relayTo(address());
  const engine = `sc://127.0.0.1:${relay.port}/;grpc_keepalive_time_ms=10000;grpc_keepalive_timeout_ms=3000`;
  const { session } = await openSession(undefined, { engine });
  await expect(streamed(session, 5000, relay.fallSilent)).rejects.toThrow(/did not finish: no answer from Spark/);
});

test('TLS, with the certificate checked', async () => {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(folderWith(), name));
  const subject = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost'];
  execFileSync('openssl', ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', key, '-out', cert, ...subject], {
    stdio: 'ignore',
  });
  const { port } = await relayTo(address(), { key: readFileSync(key), cert: readFileSync(cert) });
  const count = (parameters: string, env?) =>
    start([fileWith(`${hit()}\n`), '--engine', `sc://localhost:${port}${parameters}`, '-e', 'logs.count()'], env);
  expect(await count('/;use_ssl=true', { GRPC_DEFAULT_SSL_ROOTS_FILE_PATH: cert })).toEqual({
    status: 0,
    stdout: '1\n',
    stderr: expect.stringMatching(/^Read /),
  });
  expect((await count('/;use_ssl=true')).stderr).toMatch(/certificate.*GRPC_DEFAULT_SSL_ROOTS_FILE_PATH/);
  expect((await count('')).stderr).toContain('use_ssl=true');
});
