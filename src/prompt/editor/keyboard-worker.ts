import { ReadStream } from 'node:tty';
import { parentPort, workerData } from 'node:worker_threads';
import { reportCtrlC } from '../../kernel/watchdog.js';

/** How long to wait for the rest of a paste, which a terminal delivers in pieces. */
const PASTE_GAP_MS = 15;

const { terminal, watchdog } = workerData as { terminal: number; watchdog: Int32Array };
let received = '';
let timer: NodeJS.Timeout | undefined;

function send(): void {
  parentPort!.postMessage(received);
  received = '';
}

new ReadStream(terminal)
  .setEncoding('utf8')
  .on('data', (text: string) => {
    if (text.includes('\x03')) reportCtrlC(watchdog);
    clearTimeout(timer);
    received += text;
    if (received.length > 1 && /[\r\n]/.test(received)) timer = setTimeout(send, PASTE_GAP_MS);
    else send();
  })
  .on('error', () => parentPort!.postMessage(null))
  .on('end', () => parentPort!.postMessage(null));
