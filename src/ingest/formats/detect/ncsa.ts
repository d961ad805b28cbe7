import { ncsaWith } from '../definitions/ncsa.js';
import { type Front, who } from '../definitions/ncsa-front.js';
import { excerpt } from '../excerpt.js';
import { fieldsOf, layoutSource } from '../layout/regex.js';
import { pathThrough } from '../layout/walk.js';
import type { FlatLayout, Layout } from '../spec.js';
import type { Candidate, Evidence } from './candidate.js';

const isAddress = (word: string): boolean => /^(-|unknown|[\d.]+|[\da-f]*:[\da-f]*:[\da-f:.]*)$|^"|,/i.test(word);
const isName = (word: string): boolean => /^[\w.-]+\.[a-z]+(:\d+)?$/i.test(word);

interface Variant {
  readonly definition: ReturnType<typeof ncsaWith>;
  readonly fitsFront: RegExp;
}

const made = new Map<string, Variant>();

/** Files share these, so that the regular expressions of a layout are compiled once. */
function variant(front: Front): Variant {
  const key = [front.forwardedFirst, front.vhostSecond, front.crowded].map(Boolean).join();
  if (!made.has(key))
    made.set(key, { definition: ncsaWith(front), fitsFront: new RegExp(`^${layoutSource([who(front)])} \\[`, 's') });
  return made.get(key)!;
}

/** A short cut for the trial. The whole layout is slow to compile, and a sample of like lines never needs it. */
function firstPath(layout: Layout, [line = '']: readonly string[]): FlatLayout | undefined {
  const path = line.length < 100_000 && line.includes('] "') ? pathThrough(layout, line) : undefined;
  return path && fieldsOf(path).every(({ ends }) => ends !== 'shape' && ends !== 'rest') ? path : undefined;
}

/** The common log format, with what the sample shows of the fields before the time. */
export function ncsaFor({ lines }: Evidence): Candidate {
  const leads = lines.flatMap((line) => /^([^ ]+) (?!- )[^[]{1,500} - [^ ]+ \[/.exec(line)?.[1] ?? []);
  const fronts = lines
    .flatMap((line) => /^[^"]{1,1000}?(?= \[[^[\]]{9,80}\] ["A-Z])/.exec(line) ?? [])
    .map((front) => front.split(' '));
  const inMost = (holds: (words: string[]) => boolean): boolean => fronts.filter(holds).length * 2 > fronts.length;
  // Addresses alone before the client are forwarded ones. Among names, they are virtual hosts.
  const forwardedFirst = leads.length > 0 && leads.every(isAddress);
  const isVhostSecond = (words: string[]): boolean =>
    words.length === 4 && /^[\d.]+$|:/.test(words[0]) && isName(words[1]);
  const vhostSecond = forwardedFirst && inMost(isVhostSecond);
  const front = { forwardedFirst, vhostSecond };
  const { fitsFront } = variant(front);
  const crowded = inMost((words) => words.length > 3 && !fitsFront.test(`${words.join(' ')} [time] "`));
  const notices = vhostSecond
    ? [
        `the name after its client (${excerpt(fronts.find(isVhostSecond)![1])}) is taken for 'vhost'; ` +
          "if it is the client, give the server's LogFormat or log_format as --format",
      ]
    : [];
  const { definition } = variant({ ...front, crowded });
  const usual = firstPath(definition.syntax.layout, lines);
  return { ...definition, syntax: { ...definition.syntax, usual }, notices, crowded };
}
