import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { sparkHome } from './install.mjs';

const HOST = '127.0.0.1';
const START_LIMIT = 300_000;

/** Fails where the port is taken. Port 0 stands for any free one. */
async function claimPort(wanted) {
  const probe = createServer().listen(wanted, HOST);
  await once(probe, 'listening').catch(() => {
    throw new Error(`port ${wanted} is taken; choose another with --port`);
  });
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

async function accepts(port) {
  const socket = connect(port, HOST);
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

function settingsFor(port, folder, quick) {
  const java = `-XX:+UseSerialGC -XX:-UsePerfData -Djava.io.tmpdir=${folder}`;
  // The driver runs a lot of code a few times each, so that optimising it costs a small machine more than it saves.
  const quickCompiler = '-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m';
  return {
    'spark.connect.grpc.binding.address': HOST,
    'spark.connect.grpc.binding.port': port,
    'spark.driver.bindAddress': HOST,
    'spark.driver.host': HOST,
    'spark.ui.enabled': false,
    'spark.master.rest.enabled': false,
    'spark.driver.memory': '2g',
    'spark.executor.memory': '1536m',
    'spark.driver.extraJavaOptions': `${java} ${quickCompiler}`,
    'spark.executor.extraJavaOptions': quick ? `${java} ${quickCompiler}` : java,
    'spark.sql.adaptive.enabled': !quick,
    'spark.scheduler.minRegisteredResourcesRatio': 1,
    'spark.cores.max': 2,
    'spark.locality.wait': '100ms',
    'spark.shuffle.io.retryWait': '1s',
    'spark.sql.files.maxPartitionBytes': quick ? '4m' : '32m',
    'spark.sql.ui.retainedExecutions': 10,
    'spark.sql.codegen.cache.maxEntries': 1000,
    'spark.sql.shuffle.partitions': 2,
    'spark.sql.catalogImplementation': 'in-memory',
    'spark.sql.warehouse.dir': join(folder, 'warehouse'),
    'spark.local.dir': folder,
  };
}

/**
 * Starts a Spark Connect server with two executor processes, on loopback only.
 * `quick` suits many small queries on small files.
 */
export async function startSpark(options = {}) {
  const { token, quick = false, master = 'local-cluster[2,1,1536]' } = options;
  const installed = sparkHome();
  const port = await claimPort(options.port ?? 0);
  const folder = mkdtempSync(join(tmpdir(), 'lognb-spark-'));
  // Workers write under Spark's home, so it gets one that is thrown away.
  for (const name of ['bin', 'jars']) symlinkSync(join(installed, name), join(folder, name));

  const settings = settingsFor(port, folder, quick);
  const args = [
    ...['--class', 'org.apache.spark.sql.connect.service.SparkConnectServer', '--master', master],
    ...Object.entries(settings).flatMap(([key, value]) => ['--conf', `${key}=${value}`]),
    'spark-internal',
  ];
  const env = {
    ...process.env,
    SPARK_HOME: folder,
    SPARK_CONF_DIR: fileURLToPath(new URL('.', import.meta.url)),
    SPARK_SCALA_VERSION: '2.13',
    SPARK_LOCAL_IP: HOST,
    SPARK_LOCAL_HOSTNAME: HOST,
    SPARK_CONNECT_AUTHENTICATE_TOKEN: token,
    // Java takes the encoding of file names from the locale.
    LC_ALL: 'C.UTF-8',
  };
  const log = join(folder, 'server.log');
  const output = openSync(log, 'w');
  const stdio = ['pipe', output, output];
  // The pipe closes however this process ends, and then the server's whole group goes.
  const watched = 'exec 3<&0; (read _ <&3; kill -KILL 0) & exec "$@" </dev/null';
  const command = ['-c', watched, 'spark', join(folder, 'bin/spark-submit'), ...args];
  const server = spawn('sh', command, { cwd: folder, env, stdio, detached: true });
  closeSync(output);
  const exited = once(server, 'exit');

  function kill() {
    try {
      // The executors are in the server's process group.
      process.kill(-server.pid, 'SIGKILL');
    } catch {
      // It has ended already.
    }
    rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  }
  async function stop() {
    process.off('exit', kill);
    kill();
    await exited;
  }
  process.on('exit', kill);

  const deadline = Date.now() + START_LIMIT;
  while (!(await accepts(port))) {
    if (server.exitCode !== null || server.signalCode !== null || Date.now() > deadline) {
      const ending = readFileSync(log, 'utf8').split('\n').slice(-30).join('\n');
      await stop();
      throw new Error(`Spark did not start. Its log ends:\n${ending}`);
    }
    await sleep(250);
  }
  return { address: `sc://${HOST}:${port}`, port, pid: server.pid, log, exited, stop };
}
