import { textColumns } from '../../plan/log-columns.js';
import { LenientDecoder } from '../bytes/encoding.js';
import { eachLine, LF, type LineSink } from '../bytes/lines.js';
import {
  createParser,
  initialState,
  planHolds,
  scanPlanFor,
  stateAfter,
  type ParserState,
  type Cell,
  type FormatSpec,
  type ScanPlan,
  type Parser,
  type Sink,
} from '../formats/parsing.js';
import { programFor, Scanner } from '../scanner/scanner.js';
import type { Machine } from '../segments/machine.js';
import { storedRejectColumns } from '../segments/segment.js';
import { SegmentWriter } from '../segments/writer.js';
import type { Piece, Reject, Task } from './piece.js';

/** A row group ends after this much input even if it has few rows, which bounds its dictionaries. */
const GROUP_BYTES = 16 << 20;
const REJECT_EXCERPT = 200;

const textPlan: ScanPlan = { wrappers: [], line: [{ column: 'value', as: 'verbatim', ends: 'rest' }] };

function textParser(sink: Sink): Parser {
  return { columns: textColumns.slice(0, 1), line: (text, line) => sink.row([text], line, undefined), end() {} };
}

/** Takes blocks of lines to the scanner and the parser, and their rows and rejects to their segments. */
export class Collector implements LineSink, Sink {
  firstReject: Reject | undefined;
  readonly #counts = { lines: 0, rows: 0, rejects: 0, skipped: 0 };
  readonly #offsets = new Set<number>();
  readonly #decoder = new LenientDecoder();
  readonly #parser: Parser;
  readonly #spec: FormatSpec | undefined;
  readonly #state: ParserState | undefined;
  readonly #rows: SegmentWriter;
  readonly #rejects: SegmentWriter;
  readonly #scanner: Scanner | undefined;
  #groupBytes = 0;

  constructor(machine: Machine, { spec, output, carry }: Task) {
    this.#spec = spec;
    this.#state = spec?.sequential ? structuredClone(carry?.parser ?? initialState()) : undefined;
    this.#parser = spec ? createParser(spec, this, this.#state) : textParser(this);
    this.#rows = new SegmentWriter(machine, `${output}rows.parquet`, this.#parser.columns);
    this.#rejects = new SegmentWriter(machine, `${output}rejects.parquet`, storedRejectColumns);
    const { columns, notices } = this.#parser;
    const seen = { columns, notices, offsets: this.#offsets, times: spec?.times ?? {} };
    const plan = spec ? scanPlanFor(spec) : textPlan;
    const program = plan && programFor(plan, seen);
    this.#scanner = program && new Scanner(machine, program, this.#rows, this.#decoder, seen);
  }

  take(block: Buffer): void {
    if (this.#scanner?.load(block)) this.#scan(this.#scanner, block);
    else this.#parse(block);
    if ((this.#groupBytes += block.length) < GROUP_BYTES) return;
    this.#flush();
    this.#rejects.flush();
  }

  refuse(reason: string, excerpt: Buffer): void {
    this.reject(++this.#counts.lines, reason, new LenientDecoder().decode(excerpt));
  }

  row(values: readonly Cell[], line: number, offset: number | undefined): void {
    if (this.#rows.room <= 0) this.#flush();
    this.#rows.add(values, line);
    this.#counts.rows++;
    if (offset !== undefined) this.#offsets.add(offset);
  }

  reject(line: number, reason: string, text: string): void {
    if (this.#rejects.room <= 0) this.#rejects.flush();
    this.#rejects.add([reason, text], line);
    this.#counts.rejects++;
    if (line < (this.firstReject?.line ?? Infinity)) {
      this.firstReject = {
        line,
        reason,
        text: text.length > REJECT_EXCERPT ? `${text.slice(0, REJECT_EXCERPT)}...` : text,
      };
    }
  }

  skip(): void {
    this.#counts.skipped++;
  }

  /** What the parser of the next piece must know, where lines depend on those before them. */
  parserState(): ParserState | undefined {
    return this.#state && stateAfter(this.#state, this.#counts.lines);
  }

  /** No more lines will come, so a record that is open is read as it stands. */
  end(): void {
    this.#parser.end();
  }

  finish(): Omit<Piece, 'start' | 'end' | 'closed' | 'ending'> {
    return {
      segments: { rows: this.#rows.finish(), rejects: this.#rejects.finish() },
      columns: this.#parser.columns,
      notices: [...(this.#parser.notices ?? [])],
      ...this.#counts,
      firstReject: this.firstReject,
      span: this.#rows.span,
      offsets: [...this.#offsets],
      usedFallbackEncoding: this.#decoder.usedFallback,
    };
  }

  close(): void {
    this.#scanner?.close();
    this.#rows.close();
    this.#rejects.close();
  }

  #parse(lines: Buffer): void {
    eachLine(this.#decoder.decode(lines), (line) => this.#parser.line(line, ++this.#counts.lines));
  }

  #scan(scanner: Scanner, block: Buffer): void {
    const writer = this.#rows;
    for (let at = 0; at < block.length;) {
      if (writer.room <= 0) this.#flush();
      const before = writer.rows;
      if (!this.#state || planHolds(this.#spec!, this.#state))
        at = scanner.scan(at, block.length, this.#counts.lines + 1);
      this.#counts.lines += writer.rows - before;
      this.#counts.rows += writer.rows - before;
      if (at === block.length || writer.room <= 0) continue;
      writer.abandoned++;
      this.#parse(block.subarray(at, (at = block.indexOf(LF, at) + 1)));
    }
  }

  #flush(): void {
    this.#rows.flush();
    this.#scanner?.forgetCodes();
    this.#groupBytes = 0;
  }
}
