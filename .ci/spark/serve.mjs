// Runs a small Spark cluster on this machine until Ctrl-C. Usage: npm run spark -- [--port PORT]
import { parseArgs } from 'node:util';
import { startSpark } from './server.mjs';

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));

try {
  const { values } = parseArgs({ options: { port: { type: 'string', default: '15002' } } });
  if (!/^\d+$/.test(values.port)) throw new Error(`--port takes a number, not '${values.port}'`);
  const token = process.env.SPARK_CONNECT_AUTHENTICATE_TOKEN || undefined;
  console.error('Starting Spark...');
  const spark = await startSpark({ port: Number(values.port), token });
  console.log(`Spark is ready: lognb --engine ${spark.address} LOG\nIts log is ${spark.log}. Ctrl-C stops it.`);
  await spark.exited;
  throw new Error('Spark has stopped');
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
