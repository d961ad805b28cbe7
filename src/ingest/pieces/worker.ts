import { parentPort, workerData } from 'node:worker_threads';
import type { Report, Shift } from './pool.js';
import { readPiece } from './read.js';

const { tasks, next, done } = workerData as Shift;
const report = (message: Report): void => parentPort!.postMessage(message);

async function work(): Promise<void> {
  for (let index; (index = Atomics.add(next, 0, 1)) < tasks.length;) {
    const task = tasks[index];
    try {
      const piece = await readPiece(task, (position) => (done[index] = position - task.start));
      if (task.strict && piece.firstReject) Atomics.store(next, 0, tasks.length);
      report({ index, piece });
    } catch (error) {
      const { name, message, stack } = error as Error;
      report({ failure: { name, message, stack } });
      break;
    }
  }
}

void work();
