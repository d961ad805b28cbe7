import type { SourceFile } from './file.js';

export type Compression = 'gzip' | 'bzip2' | 'xz' | 'zstd';

/** How a compressed file ended. `damaged` means that what came out of it cannot be trusted. */
export type Ending = 'whole' | 'cut' | 'junk' | 'damaged';

/** Yields the content of the streams from the one at `from` on, and tells `reached` how far into the file it has read. */
export type Decompressor = (
  file: SourceFile,
  from: number,
  reached: (position: number) => void,
) => AsyncGenerator<Buffer, Ending>;

const signatures: Readonly<Record<Compression, RegExp>> = {
  gzip: /^1f8b/,
  // 'BZh' could begin a line of text, so the mark of the first block, or of the end, must follow.
  bzip2: /^425a683[1-9](314159265359|177245385090)/,
  xz: /^fd377a585a00/,
  // pzstd begins with a skippable frame.
  zstd: /^(28b52ffd|5.2a4d18)/,
};

export function compressionOf(start: Buffer): Compression | undefined {
  const hex = start.toString('hex', 0, 10);
  return (Object.keys(signatures) as Compression[]).find((name) => signatures[name].test(hex));
}

export async function decompressorFor(compression: Compression): Promise<Decompressor> {
  const modules = {
    gzip: () => import('./gzip.js'),
    bzip2: () => import('./bzip2.js'),
    xz: () => import('./xz.js'),
    zstd: () => import('./zstd.js'),
  };
  return (await modules[compression]()).decompress;
}

/** The first position from `start` on that holds no padding, or the file's size. */
export function afterPadding(file: SourceFile, start: number): number {
  let position = start;
  for (const chunk of file.chunks(start, file.snapshot.size, 4096)) {
    const found = chunk.findIndex((byte) => byte !== 0);
    if (found >= 0) return position + found;
    position += chunk.length;
  }
  return position;
}
