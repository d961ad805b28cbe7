import { crc32 } from 'node:zlib';
import type { Ending } from '../bytes/decompress.js';
import { withFile, type SourceFile } from '../bytes/file.js';
import { LF, LineAssembler } from '../bytes/lines.js';
import { isPlain, readContent } from '../bytes/storage.js';
import { Machine } from '../segments/machine.js';
import { Collector } from './collector.js';
import type { Piece, Reached, Task } from './piece.js';

async function collect(file: SourceFile, task: Task, collector: Collector, reached: Reached): Promise<Piece> {
  const { start, end, storage } = task;
  const assembler = new LineAssembler(collector);
  const stopped = (): boolean => task.strict && collector.firstReject !== undefined;
  let checksum = 0;
  let closed = false;
  let ending: Ending = 'whole';

  if (isPlain(storage)) {
    let position = start;
    for (const chunk of file.chunks(start, end)) {
      checksum = crc32(chunk, checksum);
      closed = chunk.at(-1) === LF && !task.spec?.sequential;
      assembler.push(chunk);
      reached((position += chunk.length));
      if (stopped()) break;
    }
  } else {
    checksum = file.checksum();
    ending = await readContent(file, storage, (chunk) => (assembler.push(chunk), !stopped()), reached);
  }

  // The rest of a last line that is being written is in the file by now, and belongs to the next load.
  const leavesLast = stopped() || (!closed && !storage.compression && file.hasGrown());
  if (!leavesLast) assembler.end(ending === 'cut' ? 'the compressed file ends in the middle of this line' : undefined);
  return { start, end, closed, ending, checksum: leavesLast ? undefined : checksum, ...collector.finish() };
}

export function readPiece(task: Task, reached: Reached): Promise<Piece> {
  return Machine.lend(async (machine) => {
    const collector = new Collector(machine, task);
    try {
      return await withFile(task.name, task.snapshot, (file) => collect(file, task, collector, reached));
    } finally {
      collector.close();
    }
  });
}
