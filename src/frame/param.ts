import { inspect } from 'node:util';
import { LognbError, UsageError } from '../plan/errors.js';
import { timeFromText } from '../plan/time-text.js';
import { fromWallClock, UTC, type Zone } from '../plan/zone.js';

export type ParameterValue = string | number | bigint | boolean | Date | readonly string[] | readonly number[];

interface Kind {
  readonly description: string;
  /** Undefined where the text is not of this kind. */
  read(text: string, zone: Zone): unknown;
}

function readNumber(text: string): number | undefined {
  const number = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  const losesDigits = !/[.e]/i.test(text) && !Number.isSafeInteger(number);
  return Number.isFinite(number) && !losesDigits ? number : undefined;
}

function readTime(text: string, zone: Zone): unknown {
  try {
    const time = timeFromText(text, 'time');
    return time.kind === 'clock' ? new Date(fromWallClock(zone, time.wallClock)) : 'value' in time && time.value;
  } catch {
    return undefined;
  }
}

const readList = (text: string): string[] => (text === '' ? [] : text.split(',').map((item) => item.trim()));

const kinds = {
  string: { description: 'text', read: (text) => text },
  number: { description: 'a number', read: readNumber },
  bigint: { description: 'a whole number', read: (text) => (/^[+-]?\d+$/.test(text) ? BigInt(text) : undefined) },
  boolean: {
    description: 'true or false',
    read: (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : undefined),
  },
  time: { description: 'a time such as 2025-02-03 or 2025-02-03T13:30', read: readTime },
  strings: { description: 'a list with commas', read: readList },
  numbers: {
    description: 'a list of numbers with commas',
    read(text) {
      const numbers = readList(text).map(readNumber);
      return numbers.includes(undefined) ? undefined : numbers;
    },
  },
} satisfies Record<string, Kind>;

function kindOf(fallback: unknown): Kind | undefined {
  if (fallback instanceof Date) return kinds.time;
  if (!Array.isArray(fallback)) return kinds[typeof fallback as 'string'];
  if (fallback.every((item) => typeof item === 'string')) return kinds.strings;
  return fallback.every((item) => typeof item === 'number') ? kinds.numbers : undefined;
}

/** @internal The values given to a run, and the parameters that its notebook has. */
export class Parameters {
  /** The set that `param` answers from. */
  static current = new Parameters();

  /** What each call so far returned. */
  readonly values = new Map<string, ParameterValue>();
  /** The defaults as they are written, for messages. */
  readonly known = new Map<string, string>();

  constructor(
    private readonly given: ReadonlyMap<string, string> = new Map(),
    public zone: () => Zone = () => UTC,
  ) {}

  resolve(name: string, fallback: ParameterValue): ParameterValue {
    const kind = kindOf(fallback);
    if (typeof name !== 'string' || !kind) {
      throw new LognbError(
        "param needs a name and a default that is text, a number, a boolean, a Date or a list, as in param('top', 20)",
      );
    }
    if (!this.known.has(name)) this.known.set(name, inspect(fallback));
    const text = this.given.get(name);
    const value = text === undefined ? fallback : kind.read(text, this.zone());
    if (value === undefined) this.#refuse(`--param ${name} must be ${kind.description}, not '${text}'`);
    return value as ParameterValue;
  }

  refuseUnknown(): void {
    for (const name of this.given.keys()) if (!this.known.has(name)) this.#refuse(`there is no parameter '${name}'`);
  }

  #refuse(fault: string): never {
    const list = [...this.known].map(([name, fallback]) => `${name} (default ${fallback})`).join(', ');
    throw new UsageError(`${fault}; ${list ? `the notebook's parameters are ${list}` : 'the notebook has none'}`);
  }
}

/** A value that `lognb run --param NAME=VALUE` can set. It has the type of its default. */
export function param(name: string, fallback: string): string;
export function param(name: string, fallback: number): number;
export function param(name: string, fallback: bigint): bigint;
export function param(name: string, fallback: boolean): boolean;
export function param(name: string, fallback: Date): Date;
export function param(name: string, fallback: readonly string[]): string[];
export function param(name: string, fallback: readonly number[]): number[];
export function param(name: string, fallback: ParameterValue): ParameterValue {
  const value = Parameters.current.resolve(name, fallback);
  Parameters.current.values.set(name, value);
  return value;
}
