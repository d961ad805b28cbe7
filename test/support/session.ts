import { afterAll } from 'vitest';
import { helpersFor } from '../../src/frame/helpers.js';
import { Session, type SessionOptions } from '../../src/frame/session.js';
import { printOutput } from '../../src/render/print.js';

export const onSpark = Boolean(process.env.LOGNB_TEST_ENGINE);

const sessions: Session[] = [];
afterAll(() => Promise.all(sessions.splice(0).map((session) => session.close())));

/**
 * A session, its helpers, and a record of what it put before the user. `[]` opens the sample, and no paths open
 * nothing. LOGNB_TEST_ENGINE names another engine to run the same tests on.
 */
export async function openSession(paths?: string[], options: SessionOptions = {}) {
  const shown: string[] = [];
  const notices: string[] = [];
  const session = new Session(
    {
      async show(output) {
        let text = '';
        for await (const piece of printOutput(output, { form: 'table', width: 100, color: false, unicode: true })) {
          text += piece;
        }
        shown.push(text);
      },
      notice: (message) => notices.push(message),
      progress() {},
    },
    { engine: process.env.LOGNB_TEST_ENGINE, ...options },
  );
  sessions.push(session);
  if (paths) await session.open(paths);
  return Object.assign(helpersFor(session), { session, shown, notices });
}

/** A frame's rows as arrays, which are shorter to write down than objects. */
export const tuples = async (frame) => (await frame.collect()).map(Object.values);

/** The values of a frame's last column. */
export const values = async (frame) => (await tuples(frame)).map((row) => row.at(-1));
