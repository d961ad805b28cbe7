import { createRequire } from 'node:module';
import { runInThisContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';
import { ANSWERS, EDITING, KEY_PRESSES, RUNNING, STOPPED } from './watchdog.js';

/** How long the main thread may take to answer before it counts as stuck. */
const PATIENCE_MS = 400;
/** Between cells it may be stuck in a user's timer, but is more likely busy with the prompt, which must not be stopped. */
const IDLE_PATIENCE_MS = 3000;
const LOOK_MS = 50;

const shared = workerData as Int32Array;
let keyPresses = 0;
let questions = 0;
let askedAt = 0;
let signalled = false;

function stopMainThread(): void {
  const { Session } = createRequire(import.meta.url)('node:inspector') as typeof import('node:inspector');
  const session = new Session();
  session.connectToMainThread();
  // Node aborts if a timer's callback ends without tidying its async context, as it does after an uncaught exception.
  session.post('Runtime.evaluate', { expression: `process._fatalException('${STOPPED}')` });
  session.post('Runtime.terminateExecution');
  session.disconnect();
}

function ask(news: 'signal' | 'key'): void {
  askedAt ||= Date.now();
  questions++;
  parentPort!.postMessage(news);
}

function awaitAnswers(): void {
  for (let answers; (answers = Atomics.load(shared, ANSWERS)) < questions;) {
    Atomics.wait(shared, ANSWERS, answers, LOOK_MS);
    const running = Atomics.load(shared, RUNNING);
    if (!running && Atomics.load(shared, EDITING)) askedAt = Date.now();
    if (Date.now() - askedAt < (running ? PATIENCE_MS : IDLE_PATIENCE_MS)) continue;
    if (Atomics.load(shared, ANSWERS) < questions) stopMainThread();
    break;
  }
  askedAt = 0;
}

function watch(): void {
  if (signalled) ask('signal');
  else {
    Atomics.wait(shared, KEY_PRESSES, keyPresses);
    keyPresses = Atomics.load(shared, KEY_PRESSES);
    // Still stuck, so it is waiting for a program that the cell ran. Signal that as the terminal would have.
    if (Atomics.load(shared, ANSWERS) < questions && process.platform !== 'win32') process.kill(0, 'SIGINT');
    ask('key');
  }
  signalled = false;
  awaitAnswers();
}

/** Node delivers no signals to a thread, but it does break off a script there when SIGINT arrives. */
function repeatAcrossSignals(work: () => void): never {
  Object.assign(globalThis, { [work.name]: work });
  for (;;) {
    try {
      runInThisContext(`for (;;) ${work.name}()`, { breakOnSigint: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
      signalled = true;
    }
  }
}

// Between two scripts SIGINT would end the process, so an outer one is always running.
repeatAcrossSignals(function guard() {
  parentPort!.postMessage('ready');
  repeatAcrossSignals(watch);
});
