import { startSpark } from '../../../.ci/spark/server.mjs';

/** Starts the cluster for all the tests, unless LOGNB_TEST_ENGINE names one that is running. */
export default async function setup(project) {
  if (process.env.LOGNB_TEST_ENGINE) return project.provide('sparkAddress', process.env.LOGNB_TEST_ENGINE);
  // Small blocks, so that small files are shared out among the executors too.
  const settings = { 'spark.sql.files.maxPartitionBytes': '1m' };
  const spark = await startSpark({ quick: true, settings });
  project.provide('sparkAddress', spark.address);
  return spark.stop;
}
