import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { objectReading } from '../object-literal.js';
import { withoutSecrets } from '../secrets.js';
import { CompiledFiles } from './compiled-files.js';
import { cellOptions } from './options.js';
import type { Transpiled } from './ts-node.js';

/**
 * Turns cells into JavaScript with ts-node. That happens on another thread, which starts only when it is needed, so
 * that the main thread stays free to feed the scanners and to echo keys.
 */
export class Transpiler {
  readonly files?: CompiledFiles;
  readonly #known = new Map<string, Promise<Transpiled>>();
  readonly #waiting: { resolve(result: Transpiled): void; reject(error: Error): void }[] = [];
  #worker?: Worker;

  constructor(readonly cacheFolder?: string) {
    if (cacheFolder) this.files = new CompiledFiles(cacheFolder);
  }

  /** Starts the thread, so that it is ready by the time that a cell has been typed. */
  warmUp(): void {
    void this.transpile('');
  }

  /** Begins on cells that are known in advance, and saves the results for later runs. */
  prepare(sources: readonly string[]): void {
    for (const source of sources) void this.transpile(objectReading(source)?.text ?? source, true);
  }

  transpile(source: string, keep = false): Promise<Transpiled> {
    let result = this.#known.get(source);
    if (!result) {
      const files = keep && withoutSecrets(source) === source ? this.files : undefined;
      this.#known.set(source, (result = files ? this.#throughCache(source, files) : this.#ask(source)));
      result.catch(() => this.#known.delete(source));
    }
    return result;
  }

  async #throughCache(source: string, files: CompiledFiles): Promise<Transpiled> {
    const key = JSON.stringify([cellOptions, source]);
    const stored = files.read(key);
    if (stored) return JSON.parse(stored.toString());
    const result = await this.#ask(source);
    files.write(key, Buffer.from(JSON.stringify(result)));
    return result;
  }

  #ask(source: string): Promise<Transpiled> {
    const worker = (this.#worker ??= this.#start());
    worker.ref();
    worker.postMessage(source);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  #start(): Worker {
    const script = createRequire(import.meta.url).resolve('#built/bundle/transpiler.cjs');
    const worker = new Worker(script, { workerData: this.cacheFolder });
    worker.on('message', (result: Transpiled) => {
      this.#waiting.shift()!.resolve(result);
      if (this.#waiting.length === 0) worker.unref();
    });
    worker.on('error', (error) => {
      this.#worker = undefined;
      for (const { reject } of this.#waiting.splice(0)) reject(error);
    });
    return worker;
  }
}
