import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

let version: string | undefined;

/** Changes with the code that reads logs, of which the build leaves a checksum, and with the zone rules. */
export function readerVersion(): string {
  const checksumFile = createRequire(import.meta.url).resolve('#built/ingest/reader-version');
  return (version ??= `${readFileSync(checksumFile, 'utf8')} ${process.versions.tz}`);
}
