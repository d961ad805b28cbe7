import { simple } from 'acorn-walk';
import { RUNTIME, surround, type Pass } from './pass.js';

/** Lets Ctrl-C stop a loop that is waiting: no `await` that was under way resumes. */
export const guardAwaits: Pass = (program, edits) => {
  simple(program, {
    AwaitExpression({ start, end }) {
      surround(edits, { start: start + 'await'.length, end }, ` ${RUNTIME}.guard(`, ')');
    },
    ForOfStatement(loop) {
      if (loop.await) surround(edits, loop.right, `${RUNTIME}.guardEach((`, '))');
    },
  });
};
