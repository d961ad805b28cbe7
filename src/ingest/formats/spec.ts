import type { Column } from '../../plan/schema.js';
import type { Zone } from '../../plan/zone.js';

/**
 * How a writer hid awkward characters. `backslash`: `\"`, `\\` and `\xHH`. `json`: as in a JSON string. `plus`: a space
 * is `+`. `percent`: `%HH`. `hash`: `#HH`. `cloudfront`: `%HH`, with a space, quote or backslash encoded twice by older servers.
 */
export type Escapes = 'backslash' | 'json' | 'plus' | 'percent' | 'hash' | 'cloudfront';

/** What a field's text becomes. Odd text becomes null, except that an odd `time` rejects its line. */
export type Conversion =
  /** Unescaped. `-` and empty are null. */
  | 'text'
  /** Unescaped, and never null. */
  | 'verbatim'
  /** Text, in a column that becomes a number or a boolean if all its values allow it. Empty is null. */
  | 'inferred'
  | 'integer'
  | 'float'

  /** An integer of up to three digits. */
  | 'status'
  /** Bytes. `-` is 0. */
  | 'size'
  /** Milliseconds from a number in `unit`, or from text with its own unit (`12ms`). A list of tries is summed. */
  | 'duration'
  | 'time'
  /** Text without its port and without the brackets of an IPv6 address. */
  | 'host'
  /** A forwarded list in the client's place: fills `host` with its first entry, and `forwardedFor`. */
  | 'clients'
  /** Fills `request`, `method`, `url`, `protocol`, `path` and `query`. */
  | 'request'
  /** Fills `url`, `path` and `query`. */
  | 'url'
  /** A syslog priority: fills `facility` and `level`. */
  | 'priority'
  /** Not kept. */
  | 'ignored';

/** Where a piece of text goes, and as what. */
export interface Target {
  readonly column: string;
  readonly as: Conversion;
  readonly escapes?: Escapes;
  /** Of a `duration`. Without it, a bare number is null. */
  readonly unit?: 's' | 'ms' | 'us' | 'ns';
  /** Of a `time`, as for strftime. Without it, every unambiguous form is recognised. */
  readonly timeFormat?: string;
  /** Of a `time`: it is UTC where it has no offset, whatever the zone of other times. */
  readonly isUtc?: boolean;
  /** Of a `time`: `-` and empty are null, and do not reject the line. */
  readonly mayBeAbsent?: boolean;
  /** Of an `inferred` field: `-` is null too. */
  readonly dashIsNull?: boolean;
}

/**
 * Where a field ends. What ends it (the space, the quote) is no part of it, and belongs to the literal that follows.
 * - `word`: before the next space or at the end of the line; never empty.
 * - `quoted`: before the next `"` that no backslash escapes.
 * - `rest`: at the end of the line.
 * - `until`: before the next occurrence of that text.
 * - `shape`: wherever the field's `shape` and the rest of the layout agree. Only a regular expression can find it.
 */
export type Boundary = 'word' | 'quoted' | 'rest' | 'shape' | { readonly until: string };

export interface Field extends Target {
  readonly ends: Boundary;
  /**
   * The layout fits only if the field's whole raw text matches this regular expression. It has no capturing groups,
   * means the same in JavaScript and Java (with dot matching all), and never runs past the field's boundary.
   */
  readonly shape?: string;
  /** Of a `time`: a look-ahead at its start. It refuses only text that is no time, so the scanner need not check it. */
  readonly guard?: string;
}

/** The first alternative with which the whole line fits. An empty last one makes the others optional. */
export interface Choice {
  readonly either: readonly Layout[];
}

/** A whole line, from its first character to its last. A string is a literal. */
export type Layout = readonly (string | Field | Choice)[];
export type FlatLayout = readonly (string | Field)[];

/** A column worked out from others once a line is read. */
export type Derived =
  /** Null if any of them is. */
  | { readonly kind: 'sum'; readonly column: string; readonly of: readonly string[] }
  /** `query` was logged apart: where `url` has none, it is joined on, without a `?` of its own. */
  | { readonly kind: 'joinQuery' }
  /** The fields of a layout, where the text in the column `of` fits it. */
  | { readonly kind: 'details'; readonly of: string; readonly layout: Layout };

export interface LayoutSyntax {
  readonly kind: 'layout';
  readonly layout: Layout;
  /** The way through `layout` that most of the sample took, if it needs no regular expression. It is tried first. */
  readonly usual?: FlatLayout;
  /** A regular expression for the lines that continue the message above them. */
  readonly continuation?: string;
}

/** What a writer may come to call a field. Such a key fills the target on lines that have none of those it `replaces`. */
export interface StandIn {
  /** As from `plainName`, best first. */
  readonly names: readonly string[];
  /** A regular expression that finds, in any case, what the value must look like. */
  readonly looks?: string;
  readonly replaces: readonly string[];
  readonly target: Target;
}

/** Keys in `keys` go to their targets. Any other is a column of its own name. */
export interface KeyedSyntax {
  /** In JSON, nested keys are joined with dots. */
  readonly kind: 'json' | 'logfmt';
  readonly keys: readonly (readonly [key: string, target: Target])[];
  /** For keys that are not in `keys`. Of several that fill one column, the last that is not null wins. */
  readonly standIns?: readonly StandIn[];
  /** Keys that every line of the sample had, each with a column that it fills. */
  readonly steady?: readonly (readonly [key: string, column: string])[];
  /** A line without this key is not of this format. */
  readonly required?: string;
  /** Where the date has a key of its own, and the `time` is only a time of day: that key. */
  readonly dateKey?: string;
  /** Where the zone of times that name none has a key of its own: that key. */
  readonly zoneKey?: string;
  /** A list of strings is read as its entries with commas between, not as JSON text. */
  readonly joinsLists?: boolean;
  /** A layout that most of the sample fits, and that reads a line just as the keys do. */
  readonly usual?: FlatLayout;
}

export interface DelimitedSyntax {
  readonly kind: 'delimited';
  readonly separator: string;
  /** The cells of the header. Lines above it are titles. */
  readonly header: readonly string[];
  readonly targets: readonly Target[];
  /** Where the date has a cell of its own: its place. */
  readonly dateAt?: number;
  /** The same for the zone of times that name none. */
  readonly zoneAt?: number;
}

export interface W3cSyntax {
  readonly kind: 'w3c';
  /** Those of its first `#Fields` line. */
  readonly fields?: readonly string[];
  /** The unit of `time-taken`. */
  readonly timeTaken: 's' | 'ms';
}

export interface ZeekSyntax {
  readonly kind: 'zeek';
  readonly separator: string;
  /** What stands for an unset field, and for an empty one. */
  readonly absent: readonly string[];
  /** Its fields fill the common columns. */
  readonly isHttp: boolean;
}

export interface PatternSyntax {
  readonly kind: 'pattern';
  /** A JavaScript regular expression, searched for anywhere in the line. */
  readonly source: string;
  readonly flags: string;
  readonly groups: readonly (readonly [group: string, target: Target])[];
}

export type Syntax = LayoutSyntax | KeyedSyntax | DelimitedSyntax | W3cSyntax | ZeekSyntax | PatternSyntax;

export type WrapperName =
  | 'docker'
  | 'fluent'
  | 'cri'
  | 'compose'
  | 'kubectl'
  | 'timestamps'
  | 'syslog'
  | 'priority'
  | 'console'
  | 'time prefix'
  | 'grep -n'
  | 'grep'
  | 'colours';

/** What reading a time takes beyond its text. */
export interface TimeSettings {
  /** Of times without an offset. UTC if absent. */
  readonly zone?: Zone;
  /** The user's `--time-format`. */
  readonly format?: string;
  /** How the sample showed that 03/04/2025 is to be read. */
  readonly order?: 'dayFirst' | 'monthFirst';
  /** Of the file's first time, where times have no year. */
  readonly year?: number;
  /** No time without a year is later than this one. */
  readonly lastYear?: number;
}

export interface LogColumn extends Column {
  /**
   * Its values arrive as text, and `type` is only what those so far allow. Combine the types from all parsers with
   * `widerType`; every value then casts to the result without loss.
   */
  readonly inferred?: boolean;
}

/** All that it takes to read one file. Plain data: it survives JSON and postMessage. */
export interface FormatSpec {
  /** For the user: 'combined', 'nginx-error', 'caddy in compose'. */
  readonly name: string;
  readonly access: boolean;
  /** True: one parser must see every line, from the first. False: any parser can read any line. */
  readonly sequential: boolean;
  /** Outermost first. */
  readonly wrappers: readonly WrapperName[];
  readonly syntax: Syntax;
  readonly derived: readonly Derived[];
  readonly times: TimeSettings;
  /** Those that the sample had, without `file` and `line`. Later lines may add more. */
  readonly columns: readonly LogColumn[];
}

/** A time is in epoch milliseconds. */
export type Cell = string | number | null;

/** Each line given to a parser comes back as exactly one call, at the latest during `end()`. */
export interface Sink {
  /**
   * `values` follows the parser's `columns`, and is reused for the next row. `offset` is the one that the time was
   * logged with, in minutes east of UTC.
   */
  row(values: readonly Cell[], line: number, offset: number | undefined): void;
  reject(line: number, reason: string, text: string): void;
  /** A blank line, a header, or a line that continues a row. */
  skip(): void;
}

export interface Parser {
  /** Starts as the spec's. It grows at its end, and an inferred column's entry is replaced when its type widens. */
  readonly columns: readonly LogColumn[];
  /** By column, a sentence to follow "FILE: " about its first status, size or duration that was no number. */
  readonly notices?: ReadonlyMap<string, string>;
  /** `text` has no line ending. `line` is only handed back to the sink. */
  line(text: string, line: number): void;
  end(): void;
}
