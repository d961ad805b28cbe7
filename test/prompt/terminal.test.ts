import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { smallLog } from '../cli/small-log.js';
import { folderWith } from '../support/files.js';
import { keys, openPrompt, openTerminal, pasted } from './terminal.js';

const onPosix = describe.skipIf(process.platform === 'win32');

/** A log that is being read for as long as the test likes. */
function slowLog(cwd: string) {
  execFileSync('mkfifo', ['slow.log'], { cwd });
  const pipe = openSync(join(cwd, 'slow.log'), 'r+');
  writeSync(pipe, smallLog);
  return () => closeSync(pipe);
}

onPosix('editing', () => {
  test('the greeting suggests three things that work', async () => {
    const prompt = await openPrompt();
    const suggestions = Array.from(prompt.text().matchAll(/^(?:Try| {3}) {2}(.*)/gm), ([, code]) => code);
    expect(suggestions).toHaveLength(3);
    for (const [index, code] of suggestions.entries()) await prompt.after(`${code}\r`, `[${index + 2}]>`);
    expect(prompt.text()).not.toMatch(/error/i);
  });

  test('incomplete input continues, indented, and wide characters keep the cursor right', async () => {
    const prompt = await openPrompt();
    await prompt.after('const f = () => {\r', '{\n ...');
    await prompt.after("return '日本'\r", "'日本'\n ...");
    await prompt.after('}\r', "[1]> const f = () => {\n ...   return '日本'\n ... }\n[2]>");
    await prompt.after(`f() + '語語'${keys.left.repeat(2)}x`, "'語x語'");
    expect(prompt.screen.buffer.active.cursorX).toBe("[2]> f() + '".length + 3);
    await prompt.after('\r', '日本語x語\n[3]>');
  });

  test.each([
    ['marks it', (block) => `${pasted(block)}\r`],
    ['does not mark it', (block) => `${block.replaceAll('\n', '\r')}\r`],
  ])('a pasted block is one cell and one history entry, where the terminal %s', async (_, paste) => {
    const prompt = await openPrompt();
    const shown = '> const code = 200\n ... logs\n ...   .filter({ status: code })\n ...\n ...   .count()';
    await prompt.after(
      paste('const code = 200\nlogs\n\t.filter({ status: code })\n\n  .count()'),
      `[1]${shown}\n3\n[2]>`,
    );
    await prompt.after(keys.up, `3\n[2]${shown}`);
  });

  test('input that is taller or wider than the screen is drawn once', async () => {
    const prompt = await openPrompt(undefined, { cols: 40, rows: 8 });
    const lines = Array.from({ length: 20 }, (_, index) => `${index} +`);
    await prompt.after(pasted(`${lines.join('\n')}\n'${'w'.repeat(50)}'.length`), "w'.length");
    await prompt.after(`${keys.up.repeat(15)}\r`, "'.length\n240\n[2]>");
    expect(prompt.text().match(/\d+ \+/g)).toEqual(lines);
  });

  test('Tab completes, and lists the choices', async () => {
    const prompt = await openPrompt();
    await prompt.after(
      "logs.gr\t('sta\t').co\t().so\t('\t",
      "[1]> logs.groupBy('status').count().sort('\ncount   status",
    );
    await prompt.after("\t').limit(1)\r", "sort('count').limit(1)\nstatus  count\n──────  ─────\n   404      1\n[2]>");
    await prompt.after(':op\t acc\t', ':open access.log');
  });

  test('history is kept for the user alone, without tokens, and is searchable', async () => {
    const first = await openPrompt();
    await first.after('40 + 2\r', '42\n[2]>');
    await first.after("'sc://h:1/;token=hush'.length\r", '[3]>');
    first.type(keys.ctrlD);
    expect(await first.status).toBe(0);
    const path = join(first.cwd, 'state/history');
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect(readFileSync(path, 'utf8')).not.toContain('hush');

    const second = await openPrompt(undefined, { cwd: first.cwd });
    await second.after(keys.up, "[1]> 'sc://h:1/;***'.length");
    await second.after(`${keys.down}${keys.ctrlR}0 +`, "search '0 +': 40 + 2");
    await second.after('\r', '[1]> 40 + 2\n42\n[2]>');
  });

  test('input is coloured, unless NO_COLOR is set', async () => {
    for (const NO_COLOR of ['', '1']) {
      const prompt = await openPrompt(undefined, { env: { NO_COLOR } });
      await prompt.after("const a = 'b'", "'b'");
      const { active } = prompt.screen.buffer;
      const colors = [5, 11, 15].map((column) => active.getLine(active.cursorY)!.getCell(column)!.getFgColor());
      expect(new Set(colors).size).toBe(NO_COLOR ? 1 : 3);
    }
  });

  test('a dumb terminal gets no escape sequences', async () => {
    const prompt = await openPrompt(undefined, { env: { TERM: 'dumb' } });
    await prompt.after('[1,\r', '...');
    await prompt.after('2].length\r', '2\n[2]>');
    await prompt.after("console.log('go'); for (;;);\r", '\ngo');
    await prompt.after(keys.ctrlC, 'Interrupted.\n[3]>');
    expect(prompt.received()).not.toContain('\x1b');
  });

  test("a timer's output passes above the line being typed", async () => {
    const prompt = await openPrompt();
    const waiter =
      "const t = setInterval(() => { if (require('fs').existsSync('go')) { clearInterval(t); throw 'late' } }, 9)";
    await prompt.after(`${waiter}\r`, '[2]>');
    await prompt.after('1 + ', '[2]> 1 +');
    writeFileSync(join(prompt.cwd, 'go'), '');
    await prompt.endsWith('\nUncaught error: late\n[2]> 1 +');
    await prompt.after('1\r', '2\n[3]>');
  });

  test('typing goes on while a log loads, under a progress line', async () => {
    const cwd = folderWith();
    const finish = slowLog(cwd);
    const prompt = openTerminal('lognb slow.log', { cwd });
    await prompt.endsWith('[1]>');
    prompt.type('logs.cou\t()');
    await prompt.shows(/slow.log.* \d+s\n\[1\]> logs.count\(\)$/);
    prompt.type('\r');
    await prompt.shows(/leaves.\n\[1\]> logs.count\(\)\n.*slow.log.* \d+s/);
    finish();
    await prompt.shows(/leaves.\n\[1\]> logs.count\(\)\nRead slow.log .*\n5\n\[2\]>$/);
  });

  test('the prompt works when the log came on standard input', async () => {
    const prompt = await openPrompt('cat access.log | lognb -');
    await prompt.after('logs.count()\r', '5\n[2]>');
  });
});

onPosix('Ctrl-C', () => {
  test('stops each kind of cell, and keeps logs and the variables', async () => {
    const prompt = await openPrompt();
    const endless = [
      'for (;;) n++',
      'await logs.count(); for (;;) n++',
      'for (;;) await n++',
      'for (;;) try { n++; await new Promise(go => setTimeout(go, 1)) } catch {}',
      "for await (const _ of require('timers/promises').setInterval(1)) n++",
      'await sql`select sum(hash(range)) from range(1000000000000)`.first()',
      'await new Promise(() => setTimeout(() => { for (;;) n++ }))',
      'await new Promise(() => { setImmediate(() => {}); setImmediate(() => { for (;;) n++ }) })',
      'await new Promise(() => process.nextTick(() => { for (;;) n++ }))',
      "await new Promise(() => require('fs').stat('.', () => { for (;;) n++ }))",
      "/(a+)+$/.test('a'.repeat(99) + 'b')",
    ].map((code) => `console.log('go'); ${code}`);
    endless.push("logs.map(r => { console.error('go'); for (;;) n++ }).count()");
    await prompt.after('let n = 0\r', '[2]>');
    for (const [index, code] of endless.entries()) {
      await prompt.after(`${code}\r`, '\ngo');
      await prompt.after(keys.ctrlC, `Interrupted.\n[${2 * index + 3}]>`);
      const isStill = 'var m = n; await new Promise(go => setTimeout(go, 30)); [m === n, n > 0, await logs.count()]';
      await prompt.after(`${isStill}\r`, `[ true, true, 5 ]\n[${2 * index + 4}]>`);
    }
  });

  test('stops a load, and keeps the earlier logs', async () => {
    const prompt = await openPrompt();
    const finish = slowLog(prompt.cwd);
    prompt.type(':open slow.log\r');
    await prompt.shows(/slow.log.* \d+s$/);
    await prompt.after(keys.ctrlC, ':open slow.log\nInterrupted.\n[1]>');
    await prompt.after('logs.count()\r', '5\n[2]>');
    finish();
  });

  test("stops a timer's endless loop between cells", async () => {
    const prompt = await openPrompt();
    prompt.type("void setTimeout(() => { console.log('go'); for (;;); }, 100)\r");
    await prompt.shows(/^go$/m);
    await prompt.after(keys.ctrlC, ':quit.\n[2]>');
    await prompt.after('logs.count()\r', '5\n[3]>');
  });

  test('clears the line being typed', async () => {
    const prompt = await openPrompt();
    await prompt.after('[1,\r', '...');
    await prompt.after(`2${keys.ctrlC}`, '2^C\n[1]>');
    await prompt.after('3\r', '[1]> 3\n3\n[2]>');
  });
});

onPosix('leaving', () => {
  test.each([
    ['Ctrl-D', keys.ctrlD, 0],
    ['process.exit', 'process.exit(3)\r', 3],
    ['SIGTERM in a loop', 'process.kill(process.pid); for (;;);\r', 143],
  ])('by %s restores the terminal', async (_, typed, status) => {
    const prompt = await openPrompt(
      'before=$(stty -g); lognb access.log; s=$?; [ "$before" = "$(stty -g)" ] && echo restored $s; read x',
    );
    await prompt.after(typed, `restored ${status}`);
    expect(prompt.screen.modes.bracketedPasteMode).toBe(false);
  });

  test('by a crash loses no cell', async () => {
    const crashed = await openPrompt();
    await crashed.after('const answer = 42\r', '[2]>');
    crashed.type("process.kill(process.pid, 'SIGKILL')\r");
    await crashed.status;

    const next = await openPrompt(undefined, { cwd: crashed.cwd });
    await next.shows(':recover runs them again');
    await next.after(':recover\r', '[2]>');
    await next.after('answer\r', '42\n[3]>');
    next.type(keys.ctrlD);
    await next.status;
    expect(readdirSync(join(crashed.cwd, 'state/unsaved'))).toEqual([]);
  });
});

onPosix('commands that need a terminal', () => {
  test(':save asks before it overwrites', async () => {
    const prompt = await openPrompt(undefined, { cwd: folderWith({ 'access.log': smallLog, 'n.lognb': 'old' }) });
    const saved = () => readFileSync(join(prompt.cwd, 'n.lognb'), 'utf8');
    await prompt.after('1\r', '[2]>');
    await prompt.after(':save n\r', 'n.lognb exists. Overwrite it?\n[y/N]');
    await prompt.after('\r', 'Nothing was written.\n[2]>');
    expect(saved()).toBe('old');
    await prompt.after(':save n\r', '[y/N]');
    await prompt.after('y\r', 'lognb run n.lognb access.log\n[2]>');
    expect(saved()).toContain('// %%\n1\n');
  });

  test(':edit lends the terminal to the editor, and runs the result', async () => {
    const cwd = folderWith({ 'access.log': smallLog, 'editor.sh': 'printf "add: "; read more; echo "$more" >> "$1"' });
    const prompt = await openPrompt(undefined, { cwd, env: { EDITOR: 'sh editor.sh' } });
    await prompt.after('40\r', '[2]>');
    await prompt.after(':edit\r', 'add:');
    await prompt.after('+ 2\r', '42\n[3]>');
    await prompt.after(keys.up, '[3]> 40\n ... + 2');
  });
});
