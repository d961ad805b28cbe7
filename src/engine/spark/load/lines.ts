// The SQL for ingest/bytes: from the stretches between line feeds to decoded, numbered lines.
import { NOT_ASCII, WINDOWS_1252 } from '../../../ingest/bytes/encoding.js';
import { MAX_LINE_BYTES } from '../../../ingest/bytes/lines.js';
import type { Input } from '../../../ingest/paths/resolve.js';
import type { Schema } from '../../../plan/schema.js';
import { encodeColumns } from '../arrow.js';
import { mapPieces, patternSql } from '../parse/regex.js';
import { Steps, when } from '../parse/steps.js';
import { filesRelation } from '../protocol.js';
import { stringLiteral } from '../quoting.js';
import { batchOfRows, pack, upload } from '../upload.js';
import type { Workspace } from '../workspace.js';

/** The stretch of a file that one task reads. */
export interface Block {
  /** As the executors write it. */
  readonly uri: string;
  readonly start: number;
  readonly lines: number;
}

export interface NumberedFile extends Input {
  /** Its place among the files of a load. */
  readonly index: number;
  readonly blocks: readonly Block[];
}

/** What `numberedLines` has beside each line's text. */
export const originOfLine = ['__file', '__name', '__line', '__not_utf8'];

export const TOO_LONG = `the line is longer than ${MAX_LINE_BYTES >> 20} MB`;

function leniently(value: string): string {
  const controls = Array.from(WINDOWS_1252, (_, index) => String.fromCharCode(0x80 + index)).join('');
  const decoded = mapPieces(`decode(binary(${value}), 'ISO-8859-1')`, `[\\0-\\x7f]+|${NOT_ASCII.source}`, (piece) =>
    when(
      `length(${piece}) > 1`,
      `string(encode(${piece}, 'ISO-8859-1'))`,
      `translate(${piece}, ${stringLiteral(controls)}, ${stringLiteral(WINDOWS_1252)})`,
    ),
  );
  return when(`is_valid_utf8(${value})`, value, decoded);
}

const containsAny = (text: string, characters: string): string =>
  Array.from(characters, (character) => `contains(${text}, ${stringLiteral(character)})`).join(' OR ');

const withoutDebris = (line: string): string =>
  `trim(LEADING ${stringLiteral('\0\ufeff')} FROM trim(TRAILING ${stringLiteral('\r\0\x1a')} FROM ${line}))`;

/** A lone CR outside quotes ends a line, and so does the run of NULs that a crash leaves. */
function splitFurther(text: string): string {
  const afterReturn = patternSql(/\r((?:\\["\\]|"(?:\\["\\]|[^"])*"?|[^\r"])*)/);
  const lines = `transform(split(${text}, '\\\\x00{4,}'), __part -> regexp_extract_all('\\r' || __part, ${afterReturn}, 1))`;
  return `transform(flatten(${lines}), __part -> ${withoutDebris('__part')})`;
}

/**
 * The lines of a source with `value`, `__uri` and `__start`. `__index` counts them from 0 in each block, and `__piece`
 * within each `value`.
 */
export function linesIn(source: string, encoding: string | undefined): string {
  const steps = new Steps();
  const decoded = steps.let(encoding ? `decode(binary(value), ${stringLiteral(encoding)})` : leniently('value'));
  const isOdd = steps.let(`ascii(${decoded}) NOT BETWEEN 32 AND 126 OR ${containsAny(decoded, '\r\0\x1a')}`);
  const text = steps.let(when(isOdd, withoutDebris(decoded), decoded));
  const pieces = when(`${isOdd} AND (${containsAny(text, '\r\0')})`, splitFurther(text), `array(${text})`);
  const notUtf8 = encoding ? 'FALSE' : `octet_length(${decoded}) <> octet_length(value)`;
  const items = [
    '__uri',
    '__start',
    'value',
    `${notUtf8} AS __not_utf8`,
    `posexplode(${pieces}) AS (__piece, __whole)`,
  ];
  // The id's low 33 bits count the rows of a task, and each task has one block.
  return `SELECT *, monotonically_increasing_id() & ${2 ** 33 - 1} AS __index FROM (${steps.select(items, source)})`;
}

export function textSource(workspace: Workspace, files: readonly Input[]): string {
  const metadata = ['_metadata.file_path AS __uri', '_metadata.file_block_start AS __start'];
  const uris = files.map(({ path }) => path);
  return `SELECT * FROM ${workspace.defineAs(filesRelation('text', uris, metadata))}`;
}

/** `originOfLine`, `__line_text` and `__refusal`. What was appended to a file since its lines were counted is left out. */
export async function numberedLines(
  workspace: Workspace,
  files: readonly NumberedFile[],
  encoding: string | undefined,
): Promise<string> {
  const schema: Schema = [
    ...['uri', 'name'].map((name) => ({ name, type: 'string' as const })),
    ...['start', 'lines', 'file', 'before'].map((name) => ({ name, type: 'integer' as const })),
  ];
  const rows = files.flatMap(({ name, index, blocks }) => {
    let before = 0;
    return blocks.map(({ uri, start, lines }) => [uri, name, start, lines, index, (before += lines) - lines]);
  });
  const blocks = upload(workspace, schema, await pack(schema, [batchOfRows(rows, schema.length)]));
  const isTooLong = `octet_length(__whole) > ${MAX_LINE_BYTES}`;
  return (
    `SELECT /*+ BROADCAST(b) */ b.file AS __file, b.name AS __name, b.before + __index + 1 AS __line, __not_utf8, ` +
    `if(${isTooLong}, left(__whole, 1000), __whole) AS __line_text, ${when(isTooLong, stringLiteral(TOO_LONG))} AS __refusal ` +
    `FROM (${linesIn(textSource(workspace, files), encoding)}) JOIN (${blocks}) b ` +
    `ON __uri = b.uri AND __start = b.start AND __index < b.lines`
  );
}

/** As `numberedLines`, for a text of ours in chunks of whole lines. */
export function uploadedLines(workspace: Workspace, name: string, chunks: readonly string[]): string {
  const before = [0];
  for (const chunk of chunks) before.push(before.at(-1)! + chunk.split('\n').length - 1);
  const data = encodeColumns(['string', 'integer'], [chunks.map((chunk) => chunk.slice(0, -1)), before.slice(0, -1)]);
  // Without the shuffle, the driver would do the parsing, and every later task would carry the text.
  const spread = `SELECT /*+ REPARTITION(2) */ * FROM ${workspace.defineAs({ localRelation: { data } })}`;
  return (
    `SELECT 0L AS __file, ${stringLiteral(name)} AS __name, c1 + pos + 1 AS __line, FALSE AS __not_utf8, ` +
    `col AS __line_text, string(NULL) AS __refusal FROM (${spread}) LATERAL VIEW posexplode(split(c0, '\\n')) line`
  );
}
