import { Checksum } from '../bytes/checksum.js';
import { withFile, type SourceFile } from '../bytes/file.js';
import { LineAssembler } from '../bytes/lines.js';
import { textConverter, unpack, type TextState } from '../bytes/storage.js';
import { heldLines, type ParserState } from '../formats/parsing.js';
import { Machine } from '../segments/machine.js';
import { Collector } from './collector.js';
import type { Carry, Piece, Reached, Task } from './piece.js';

/** A carry is kept in the cache's manifest, which every load reads. */
const MOST_CARRIED = 1 << 20;

function carryOf(text: TextState, line: Buffer, parser: ParserState | undefined): Carry | undefined {
  const lines = parser ? heldLines(parser) : [];
  const held = lines.reduce(
    (sum, { original }) => sum + original.length + 1,
    line.length + (text.undecoded?.length ?? 0),
  );
  if (text.midway || held > MOST_CARRIED) return undefined;
  return { text, line: line.toString('latin1'), parser, holdsInput: held > 0 };
}

async function collect(file: SourceFile, task: Task, collector: Collector, reached: Reached): Promise<Piece> {
  const { start, end, storage } = task;
  const { compression } = storage;
  const text = structuredClone(task.carry?.text ?? {});
  const toText = textConverter(storage, text);
  const assembler = new LineAssembler(collector);
  assembler.push(Buffer.from(task.carry?.line ?? '', 'latin1'));
  const stopped = (): boolean => task.strict && collector.firstReject !== undefined;

  const packedChecksum = compression ? file.checksum(start, end) : undefined;
  const taken = new Checksum();
  const take = (chunk: Buffer): boolean => {
    if (!compression) taken.add(chunk);
    assembler.push(toText(chunk));
    return !stopped();
  };
  const ending = await unpack(file, { compression, start, end }, take, reached);
  const checksum = packedChecksum ?? taken.finish();

  const canGoOn = task.resumable && ending === 'whole' && !stopped();
  const carry = canGoOn ? carryOf(text, assembler.unfinished, collector.parserState()) : undefined;
  if (carry) return { start, end, closed: true, carry, ending, checksum, ...collector.finish() };

  assembler.push(toText());
  // The rest of a last line that is being written is in the file by now, and belongs to the next load.
  const leavesLast = stopped() || (assembler.unfinished.length > 0 && !compression && file.hasGrown());
  if (!leavesLast) assembler.end(ending === 'cut' ? 'the compressed file ends in the middle of this line' : undefined);
  collector.end();
  return { start, end, closed: false, ending, checksum: leavesLast ? undefined : checksum, ...collector.finish() };
}

export async function readPiece(task: Task, reached: Reached): Promise<Piece> {
  const piece = await Machine.lend(async (machine) => {
    const collector = new Collector(machine, task);
    try {
      return await withFile(task.name, task.snapshot, (file) => collect(file, task, collector, reached));
    } finally {
      collector.close();
    }
  });
  const { carry, end } = piece;
  if (!carry?.holdsInput) return piece;
  const rest = { ...task, start: end, carry, resumable: false, output: `${task.output}tail-` };
  return { ...piece, tail: await readPiece(rest, reached) };
}
