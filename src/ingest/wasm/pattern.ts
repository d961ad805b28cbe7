// Matches a regular expression against the bytes of each line. ../scanner/pattern.ts writes the operations.
import { Line } from './batch';
import { Bytes } from './bytes';

enum Kind {
  Match,
  Start,
  End,
  Literal,
  Greedy,
  Possessive,
  Lazy,
  Choice,
  Mark,
  OptionalMark,
}

enum Outcome {
  Failed,
  Matched,
  Unsure,
}

/** The bits in an operation's table: the byte is in its class, could begin what comes next, or may be in its class. */
const MEMBER: u8 = 1;
const FOLLOWS: u8 = 2;
const UNSURE: u8 = 4;
/** A line that needs more tries is left to JavaScript, which also bounds the stack. */
const MOST_TRIES = 1000;

@unmanaged
class Operation {
  kind!: Kind;
  /** From the start of the code, as is the `other` of a choice. That of a mark is its slot. */
  next!: usize;
  other!: usize;
  /** For a literal, its length. */
  min!: u32;
  max!: u32;

  /** Of a literal, its text. Of a class, for each low half of a byte, a bit for each high half that makes a member. */
  @inline
  get vector(): v128 {
    return v128.load(changetype<usize>(this), 32);
  }

  @inline
  says(bit: u8, at: usize): bool {
    return (load<u8>(changetype<usize>(this) + load<u8>(at), 48) & bit) !== 0;
  }

  /** The end of the longest run of members, or 0 if that is unsure. A line's ending is never a member. */
  @inline
  runEnd(at: usize): usize {
    const powers = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
    const limit = at + this.max;
    while (at < limit) {
      const bytes = v128.load(at);
      const rows = i8x16.swizzle(this.vector, v128.and(bytes, i8x16.splat(15)));
      const others = i8x16.bitmask(
        i8x16.eq(v128.and(rows, i8x16.swizzle(powers, i8x16.shr_u(bytes, 4))), i8x16.splat(0)),
      );
      at += ctz(others | 0x10000);
      if (!others) continue;
      if (at < limit && this.says(UNSURE, at)) return 0;
      if (!this.says(MEMBER, at)) break;
      at++;
    }
    return min(at, limit);
  }
}

let code: usize = 0;
let slots: usize = 0;
let line = changetype<Line>(0);
let triesLeft = 0;

/** Goes on after a run that ends at `at`, which must not be inside a character. */
function tryAfter(run: Operation, at: usize): Outcome {
  return load<i8>(at) < 0 && run.says(MEMBER, at) ? Outcome.Unsure : match(run.next, at);
}

function matchGreedy(run: Operation, from: usize): Outcome {
  let at = run.runEnd(from);
  if (!at) return Outcome.Unsure;
  for (; at >= from + run.min; at--) {
    const outcome = run.says(FOLLOWS, at) ? tryAfter(run, at) : Outcome.Failed;
    if (outcome !== Outcome.Failed) return outcome;
  }
  return Outcome.Failed;
}

function matchLazy(run: Operation, from: usize): Outcome {
  for (let at = from; ; at++) {
    const outcome = at >= from + run.min && run.says(FOLLOWS, at) ? tryAfter(run, at) : Outcome.Failed;
    if (outcome !== Outcome.Failed || at === from + run.max) return outcome;
    if (!run.says(MEMBER, at)) return run.says(UNSURE, at) ? Outcome.Unsure : Outcome.Failed;
  }
  return unreachable();
}

function match(place: usize, at: usize): Outcome {
  if (--triesLeft < 0) return Outcome.Unsure;
  while (true) {
    const operation = changetype<Operation>(code + place);
    const kind = operation.kind;
    place = operation.next;
    if (kind === Kind.Literal) {
      const length = operation.min;
      if (v128.any_true(v128.and(v128.xor(v128.load(at), operation.vector), v128.load(Bytes.mask(length))))) break;
      at += length;
    } else if (kind === Kind.Mark) {
      store<usize>(slots + operation.other * sizeof<usize>(), at);
    } else if (kind === Kind.Possessive) {
      const end = operation.runEnd(at);
      if (!end) return Outcome.Unsure;
      if (end < at + operation.min) break;
      at = end;
    } else if (kind === Kind.Choice) {
      const outcome = operation.says(FOLLOWS, at) ? match(place, at) : Outcome.Failed;
      if (outcome !== Outcome.Failed) return outcome;
      place = operation.other;
    } else if (kind === Kind.OptionalMark) {
      const slot = slots + operation.other * sizeof<usize>();
      store<usize>(slot, at);
      const outcome = match(place, at);
      if (outcome === Outcome.Failed) store<usize>(slot, 0);
      return outcome;
    } else if (kind === Kind.Greedy) return matchGreedy(operation, at);
    else if (kind === Kind.Lazy) return matchLazy(operation, at);
    else if (kind === Kind.Match) return Outcome.Matched;
    else if (at !== (kind === Kind.Start ? line.rest : line.end)) break;
  }
  return Outcome.Failed;
}

/** Whether the line is sure to match. `places` then has where each group begins and ends; it must start out as zeros. */
export function matches(operations: usize, candidate: Line, places: usize): bool {
  code = operations;
  slots = places;
  line = candidate;
  triesLeft = MOST_TRIES;
  return match(0, line.rest) === Outcome.Matched;
}
