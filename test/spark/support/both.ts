import { expect } from 'vitest';
import { openSession } from '../../support/session.js';

export const address = () => process.env.LOGNB_TEST_ENGINE!;

/** What `ask` answers in a session on each engine. */
export async function onBoth(paths: string[] | undefined, ask, options = {}) {
  const answer = async (engine) => {
    const opened = await openSession(paths, { ...options, engine });
    return Promise.resolve(ask(opened)).finally(() => opened.session.close());
  };
  return { local: await answer(undefined), spark: await answer(address()) };
}

/** Row by row, so that a difference shows as one row and not as thousands. */
export function expectSameRows(spark, local) {
  local.forEach((row, index) => expect(spark[index]).toEqual(row));
  expect(spark).toHaveLength(local.length);
}

/** Reads logs on both engines, requires all that they say of them to be the same, and answers that. */
export async function readAlike(paths: string[], read = {}) {
  const { local, spark } = await onBoth(
    paths,
    async ({ logs, rejects, session, notices }) => ({
      about: { schema: logs.knownSchema, summary: session.summary, notices: notices.toSorted() },
      rows: await logs.collect(),
      rejects: await rejects.collect(),
    }),
    { read },
  );
  expectSameRows(spark.rejects, local.rejects);
  expectSameRows(spark.rows, local.rows);
  expect(spark.about).toEqual(local.about);
  return { ...spark, ...spark.about };
}
