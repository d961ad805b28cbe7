import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';

let version: string | undefined;

/** Changes with the code that reads logs, so that nobody has to remember to raise it, and with the zone rules. */
export function readerVersion(): string {
  if (version) return version;
  const built = dirname(dirname(createRequire(import.meta.url).resolve('#built/ingest/scanner.wasm')));
  const code = ['ingest', 'plan'].flatMap((folder) =>
    readdirSync(join(built, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(js|wasm)$/.test(name))
      .map((name) => join(built, folder, name)),
  );
  const checksum = code.sort().reduce((sum, path) => crc32(readFileSync(path), sum), 0);
  return (version = `${checksum} ${process.versions.tz}`);
}
