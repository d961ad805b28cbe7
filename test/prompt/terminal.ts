import { spawn } from '@lydell/node-pty';
import xterm from '@xterm/headless';
import { expect, onTestFinished } from 'vitest';
import { smallLog } from '../cli/small-log.js';
import { program } from '../support/command.js';
import { folderWith } from '../support/files.js';

export const keys = { up: '\x1b[A', down: '\x1b[B', left: '\x1b[D', ctrlC: '\x03', ctrlD: '\x04', ctrlR: '\x12' };
export const pasted = (text: string) => `\x1b[200~${text.replaceAll('\n', '\r')}\x1b[201~`;

const patiently = { timeout: 60_000, interval: 10 };

/** Runs a line of shell, in which `lognb` is the built command, on a pseudo-terminal with an emulated screen. */
export function openTerminal(
  line = 'lognb access.log',
  { cwd = folderWith({ 'access.log': smallLog }), env = {}, cols = 80, rows = 24 } = {},
) {
  const screen = new xterm.Terminal({ cols, rows, allowProposedApi: true });
  const usual = { TERM: 'xterm-256color', LC_ALL: 'C.UTF-8', NO_COLOR: '', FORCE_COLOR: '', VISUAL: '' };
  const shell = spawn('sh', ['-c', `lognb() { "$NODE" "$PROGRAM" "$@"; }; ${line}`], {
    cols,
    rows,
    cwd,
    env: {
      ...process.env,
      ...usual,
      NODE: process.execPath,
      PROGRAM: program,
      LOGNB_STATE_DIR: `${cwd}/state`,
      ...env,
    },
  });
  let received = '';
  let exited = false;
  shell.onData((data) => screen.write(data, () => (received += data)));
  const status = new Promise((resolve) => shell.onExit(({ exitCode }) => resolve(((exited = true), exitCode))));
  onTestFinished(() => void (exited || process.kill(-shell.pid, 'SIGKILL')));

  /** The screen and what has scrolled off it. */
  const text = () => {
    const { active } = screen.buffer;
    const lines = Array.from({ length: active.length }, (_, row) => active.getLine(row)!);
    return lines
      .map((each) => (each.isWrapped ? '' : '\n') + each.translateToString(true))
      .join('')
      .replace(/ +$/gm, '')
      .trim();
  };
  const type = (typed: string) => shell.write(typed);
  const shows = (wanted: string | RegExp) => expect.poll(text, patiently).toMatch(wanted);
  /** Waits until the screen ends with a text. */
  const endsWith = (wanted: string) => expect.poll(() => `${text()}<end>`, patiently).toContain(`${wanted}<end>`);

  return {
    cwd,
    screen,
    status,
    text,
    type,
    shows,
    endsWith,
    received: () => received,
    resize: (columns: number) => (screen.resize(columns, rows), shell.resize(columns, rows)),
    /** Types something, and waits until the screen ends with a text. */
    after: (typed: string, wanted: string) => (type(typed), endsWith(wanted)),
  };
}

export async function openPrompt(...settings: Parameters<typeof openTerminal>) {
  const terminal = openTerminal(...settings);
  await terminal.shows(/^Read [^]*\[1\]>$/m);
  return terminal;
}
