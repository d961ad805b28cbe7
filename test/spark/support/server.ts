import { startSpark } from '../../../.ci/spark/server.mjs';

/** Starts the cluster that the tests share, unless LOGNB_TEST_ENGINE names one that is running. */
export default async function setup(project) {
  const spark = process.env.LOGNB_TEST_ENGINE ? undefined : await startSpark({ quick: true });
  project.provide('sparkAddress', spark?.address ?? process.env.LOGNB_TEST_ENGINE);
  return spark?.stop;
}
