import { Bytes, DOT, QUOTE, STRIDE } from './bytes';
import { Dictionary } from './dictionary';
import { Field } from './field';

/** As in ../scanner/keys.ts. */
export enum ValueKind {
  String,
  Bare,
  List,
}

/** In bytes, and as in ../scanner/keys.ts. The parser has a limit too, which this is well within. */
const LONGEST_PATH: u32 = 500;
const path = memory.data(LONGEST_PATH + STRIDE);

/** Has JavaScript make the field for a key's values of one kind. Null if they are not for the scanner. */
declare function fieldFor(key: u32, kind: ValueKind): Field | null;

/** A key, with those that it is nested in and dots between. */
@unmanaged
export class Key {
  path: usize = 0;
  pathLength: u32 = 0;
  /** Where to note the latest line that had it. Keys that fill one column share this. 0 if it only holds others. */
  claim: usize = 0;
  /** The bits of `Keys.needed` that it answers for. */
  marks: u32 = 0;
  fields: usize = heap.alloc(3 * sizeof<usize>());

  /** When it was last seen: the object that it was in, how long its own name was, and the key that came next. */
  parent: Key | null = null;
  nameLength: u32 = 0;
  follower: Key | null = null;

  constructor(public index: u32) {
    memory.fill(this.fields, 0, 3 * sizeof<usize>());
  }

  @inline
  field(kind: ValueKind): Field | null {
    const place = this.fields + kind * sizeof<usize>();
    if (!load<usize>(place)) store<Field | null>(place, fieldFor(this.index, kind));
    return load<Field | null>(place);
  }

  /** Whether its name and a quote are at `at`, in the same object as before. */
  @inline
  isAt(at: usize, parent: Key): bool {
    const length = this.nameLength;
    if (this.parent !== parent || load<u8>(at + length) !== QUOTE) return false;
    return Bytes.same(at, this.path + this.pathLength - length, length);
  }

  free(): void {
    heap.free(this.fields);
    heap.free(changetype<usize>(this));
  }
}

/** The keys that a file of JSON Lines is known to have. */
@unmanaged
export class Keys {
  readonly root: Key = new Key(0);
  /** Stands for any other key, which is of no account where it holds an empty object. */
  readonly unknown: Key = new Key(0);
  private paths: Dictionary = new Dictionary();
  private keys: usize;

  constructor(
    count: u32,
    /** A line must have a key for each of these bits. */
    public needed: u32,
    public joinsLists: bool,
  ) {
    this.keys = heap.alloc((count + 1) * sizeof<usize>());
  }

  add(text: usize, length: u32, claim: usize, marks: u32): void {
    const key = new Key(this.paths.count);
    key.path = text;
    key.pathLength = length;
    key.claim = claim;
    key.marks = marks;
    store<Key>(this.keys + this.paths.codeOf(text, length) * sizeof<usize>(), key);
  }

  find(parent: Key, name: usize, nameLength: u32): Key | null {
    const start: u32 = parent === this.root ? 0 : parent.pathLength + 1;
    const length = start + nameLength;
    if (parent === this.unknown || length > LONGEST_PATH) return null;
    memory.copy(path, parent.path, parent.pathLength);
    store<u8>(path + parent.pathLength, DOT);
    memory.copy(path + start, name, nameLength);
    const code = this.paths.find(path, length, Dictionary.hash(path, length));
    if (!code) return this.unknown;
    const key = load<Key>(this.keys + code * sizeof<usize>());
    key.parent = parent;
    key.nameLength = nameLength;
    return key;
  }

  free(): void {
    for (let code = this.paths.count; code > 0; code--) load<Key>(this.keys + code * sizeof<usize>()).free();
    this.root.free();
    this.unknown.free();
    this.paths.free();
    heap.free(this.keys);
    heap.free(changetype<usize>(this));
  }
}
