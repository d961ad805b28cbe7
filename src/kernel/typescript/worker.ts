import { parentPort, workerData } from 'node:worker_threads';
import { CompiledFiles } from './compiled-files.js';
import { cellOptions } from './options.js';
import { createTranspiler } from './ts-node.js';

const folder = workerData as string | undefined;
const transpile = createTranspiler(cellOptions, folder ? new CompiledFiles(folder) : undefined);

parentPort!.on('message', (source: string) => parentPort!.postMessage(transpile(source, 'cell.ts')));
