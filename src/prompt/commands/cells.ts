import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, extname, join, resolve } from 'node:path';
import { withoutSecrets } from '../../kernel/secrets.js';
import { encodeNotebook, readNotebook } from '../../notebook/file.js';
import { parseNotebook, proseOf } from '../../notebook/format.js';
import { printHeading, replay } from '../../notebook/replay.js';
import { LognbError } from '../../plan/errors.js';
import { counted } from '../../render/numbers.js';
import { leftBehind } from '../journal.js';
import type { Repl } from '../repl.js';
import { Transcript } from '../transcript.js';
import { pathOf, shellWord } from './words.js';

export async function prose(repl: Repl, text: string): Promise<void> {
  await printHeading(repl.kernel.printer, '', text);
  repl.record({ kind: 'markdown', text });
}

export function listCells({ kernel, transcript }: Repl): void {
  if (transcript.entries.length === 0) return kernel.printer.remark('There are no cells yet.');
  const listed = transcript.entries.map(({ kind, text, failed }, index) => {
    const label = `[${index + 1}] `;
    const shown = `${kind === 'markdown' ? ':md ' : ''}${text.trimEnd()}${failed ? '  // failed' : ''}`;
    return label + shown.replaceAll('\n', `\n${' '.repeat(label.length)}`);
  });
  kernel.printer.print(listed.join('\n'));
}

async function inEditor(repl: Repl, text: string): Promise<string> {
  const editor = process.env.VISUAL || process.env.EDITOR || (process.platform === 'win32' ? 'notepad' : 'vi');
  if (!repl.input.lend) throw new LognbError(':edit needs a terminal that an editor can draw on');
  const folder = mkdtempSync(join(tmpdir(), 'lognb-edit-'));
  const path = join(folder, 'cell.ts');
  try {
    writeFileSync(path, text && `${text.trimEnd()}\n`);
    await repl.input.lend(async (terminal) => {
      const stdio = [terminal, process.stdout.isTTY ? 1 : 2, 2];
      const [status] = await once(spawn(`${editor} ${shellWord(path)}`, { shell: true, stdio }), 'exit');
      if (status !== 0) throw new LognbError(`the editor '${editor}' failed, so nothing was run; check $EDITOR`);
    });
    return readFileSync(path, 'utf8')
      .replace(/^\ufeff/, '')
      .replaceAll('\r\n', '\n')
      .trimEnd();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function edit(repl: Repl, number: string): Promise<void> {
  const { entries } = repl.transcript;
  const entry = number ? entries[Number(number) - 1] : entries.findLast(({ kind }) => kind === 'code');
  if (number && entry?.kind !== 'code') throw new LognbError(`there is no code in cell ${number}; :cells lists them`);
  const code = await inEditor(repl, withoutSecrets(entry?.text ?? ''));
  if (code === '') return;
  repl.kernel.printer.print(code);
  repl.keeping.history?.add(code);
  await repl.run(code);
}

export async function load(repl: Repl, argument: string): Promise<boolean> {
  const notebook = readNotebook(pathOf(argument));
  const folder = dirname(resolve(notebook.path));
  const failures = await replay(repl.kernel, notebook, {
    after(cell, failure) {
      const text = cell.kind === 'code' ? cell.body.replace(/\r\n?/g, '\n') : proseOf(cell);
      repl.record({ kind: cell.kind, text, title: cell.title, folder, failed: repl.failed(failure) });
    },
  });
  return failures.length === 0;
}

export async function recover(repl: Repl): Promise<void> {
  const [path] = leftBehind();
  if (!path) throw new LognbError('no prompt has left unsaved cells');
  if (await load(repl, path)) rmSync(path, { force: true });
  else repl.kernel.printer.remark(`The cells are still in ${path}, whose first line names the logs that they ran on.`);
}

export async function save(repl: Repl, argument: string, forced: boolean): Promise<void> {
  const { kernel, transcript } = repl;
  const path = extname(pathOf(argument)) ? pathOf(argument) : `${pathOf(argument)}.lognb`;
  if (extname(path) !== '.lognb')
    throw new LognbError(`a notebook's name ends in .lognb; to save a result, use :export ${argument}`);
  if (transcript.succeeded.length === 0) throw new LognbError('there is nothing to save; no cell has succeeded yet');
  if (!(await repl.mayWrite(path, 'save', forced))) return;
  const cells = parseNotebook(transcript.notebook(path));
  const bytes = encodeNotebook({ path, cells, encoding: 'utf-8', byteOrderMark: false });
  await kernel.session.writeFile(path, (temporary) => writeFile(temporary, bytes));
  repl.keeping.journal?.discard();
  for (const doubt of transcript.doubts()) kernel.printer.notice(doubt);
  kernel.printer.remark(
    `Saved ${counted(transcript.succeeded.length, 'cell')}. To replay: ${transcript.commandFor(path)}`,
  );
}

export function reset(repl: Repl): void {
  const { kernel } = repl;
  const zone = repl.transcript.succeeded.findLast(({ text }) => /^setZone\([^()]*\)$/.test(text));
  kernel.reset();
  repl.lastShown = undefined;
  repl.transcript = new Transcript(kernel.paths, repl.transcript.flags);
  repl.keeping.journal?.discard();
  // The zone stays as it is, so a notebook saved later must still set it.
  if (zone) repl.record(zone);
  kernel.printer.remark('All variables and cells are forgotten.');
}
