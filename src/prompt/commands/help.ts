import { reference, type ReferenceEntry } from '../../frame/reference/index.js';
import { screenOf } from '../../kernel/screen.js';
import { LognbError, suggestion } from '../../plan/errors.js';
import { wrap } from '../../render/text-width.js';
import type { Repl } from '../repl.js';
import type { Command } from './index.js';

type Topic = Pick<ReferenceEntry, 'name' | 'signature' | 'summary'> & { readonly example?: string };
type Commands = Readonly<Record<string, Command>>;

const LABEL_WIDTH = 18;
const KEYS =
  'Tab completes. Up and Ctrl-R recall. Alt-Enter adds a line. Ctrl-C stops a cell or clears the line. Ctrl-D leaves.';

function commandTopics(commands: Commands): Topic[] {
  return Object.entries(commands).map(([name, { takes, summary, example }]) => ({
    name: `:${name}`,
    signature: `:${name}${takes ? ` ${takes}` : ''}`,
    summary,
    example: example && `:${name} ${example}`,
  }));
}

export function helpTopics(commands: Commands): string[] {
  return [...reference, ...commandTopics(commands)].map(({ name }) => name);
}

/** A label, and beside it a text that is wrapped to the screen. */
function labelled(label: string, labelWidth: number, text: string): string {
  const lines = wrap(text, Math.max(20, screenOf(process.stdout).width - 1 - labelWidth));
  return (label && `${label} `).padEnd(labelWidth) + lines.join(`\n${' '.repeat(labelWidth)}`);
}

function overview(commands: Commands): string {
  const groups = new Map<string, string[]>();
  for (const { group, name } of reference) {
    const label = name.startsWith('F.') ? 'F.' : group;
    groups.set(label, [...(groups.get(label) ?? []), name.replace(/^F\./, '')]);
  }
  return [
    ...Array.from(groups, ([label, names]) => labelled(label, LABEL_WIDTH, names.join(' '))),
    '',
    ...commandTopics(commands).map(({ signature, summary }) => labelled(signature, LABEL_WIDTH, summary)),
    '',
    labelled('', 0, KEYS),
  ].join('\n');
}

function explained({ signature, summary, example }: Topic): string {
  const shown = example ? `\n\n${example.replace(/^/gm, '    ')}` : '';
  return `${signature}\n${labelled('', 2, summary)}${shown}`;
}

export function help({ kernel }: Repl, typed: string, commands: Commands): void {
  if (typed === '') return kernel.printer.print(overview(commands));
  // `top`, `logs.top()` and `.top` are one question, and `hour` finds `F.hour`.
  const wanted = typed.replace(/\([^()]*\)?/g, '').replace(/^(?!F\.).*\./, '');
  const topics = [...reference, ...commandTopics(commands)];
  const found = topics.filter(({ name }) => name === wanted || name.replace(/^(:|F\.)/, '') === wanted);
  if (found.length === 0) throw new LognbError(`no help on '${typed}'; ${suggestion(wanted, helpTopics(commands))}`);
  kernel.printer.print(found.map(explained).join('\n\n'));
}
