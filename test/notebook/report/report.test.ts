import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { marked } from 'marked';
import { describe, expect, test } from 'vitest';
import { browserPath, launchBrowser } from '../../render/browser.js';
import { lognb } from '../../support/command.js';
import { folderWith } from '../../support/files.js';

const urls = [
  '/<script>alert(1)</script>',
  '/a|b`c`*d*',
  '/![x](http://127.0.0.1:9/x.png)',
  '/\x1b[2J\x07',
  '/caf\xe9\xff',
];
const agent = '</td></svg><img src=x onerror=alert(1)> www.example.org';
const lines = urls.map(
  (url, at) => `192.0.2.1 - - [03/Mar/2025:10:0${at}:00 +0100] "GET ${url} HTTP/1.1" 404 9 "-" "${agent}"`,
);
const shownUrls = [...urls.slice(0, 3), '/\\x1b[2J\\x07', '/caféÿ'];

const notebook = `// %% [markdown]
// # Missing pages
// Some **prose**, <script>alert(2)</script> and ![a logo](http://127.0.0.1:9/logo.png).

// %% The list
const n = param('top', 3)
logs.select('url', 'agent').limit(n)

// %% Pictures
display(logs.chart('bar', { x: 'url', color: 'agent' }))
logs.chart('heatmap')

// %% Broken
logs.top('statsu')
`;

function replay(report) {
  const cwd = folderWith({
    'a.lognb': notebook,
    'access.log': Buffer.from(`${lines.join('\n')}\nnot a request\n`, 'latin1'),
  });
  const run = lognb(['run', 'a.lognb', 'access.log', '--param', 'top=5', '--report', report], { cwd });
  return { ...run, path: join(cwd, report), text: readFileSync(join(cwd, report), 'utf8') };
}

describe('as HTML', () => {
  const { status, stdout, path, text } = replay('report.html');

  test('it is written although a cell fails, and the same every time', () => {
    expect(status).toBe(1);
    expect(text + stdout).not.toMatch(/[^\n\P{Cc}]/u);
    expect(replay('report.html').text).toBe(text);
  });

  test.skipIf(!browserPath)('a browser shows all of it, runs nothing and fetches nothing', async () => {
    const browser = await launchBrowser();
    try {
      const page = await browser.newPage({ viewport: { width: 700, height: 900 } });
      const events = [];
      page.on('request', (request) => events.push(request.url()));
      page.on('console', (message) => events.push(message.text()));
      await page.goto(pathToFileURL(path).href);
      const texts = (selector) => page.locator(selector).allTextContents();

      expect(events).toEqual([pathToFileURL(path).href]);
      expect(await page.locator('script, img, link').count()).toBe(0);
      expect(await page.title()).toBe('Missing pages');
      expect(await texts('.prose strong')).toEqual(['prose']);
      expect(await texts('dd')).toEqual([
        'access.log',
        'combined',
        '2025-03-03 10:00:00 to 2025-03-03 10:04:00',
        'UTC+01:00',
        '5',
        '1',
        '5',
      ]);
      expect(await texts('td')).toEqual(shownUrls.flatMap((url) => [url, agent]));
      expect(await texts('figure svg text')).toEqual(expect.arrayContaining(shownUrls));
      expect((await texts('pre.error'))[0]).toContain("no column 'statsu'");

      await page.click('nav >> text=Pictures');
      expect(await texts(':target')).toEqual(['Pictures']);
      const code = page.locator('details pre').first();
      expect(await code.isVisible()).toBe(false);
      await page.locator('summary').first().click();
      expect(await code.innerText()).toContain("param('top', 3)");

      await page.emulateMedia({ media: 'print' });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(700);
    } finally {
      await browser.close();
    }
  });
});

test('as Markdown it lies beside its pictures, and text from the log stays text', () => {
  const { path, text } = replay('out/my report.md');
  const html = marked.parse(text);
  const cells = [...html.matchAll(/<td>(.*?)<\/td>/g)].map(([, cell]) => cell);
  expect(cells).toEqual(
    shownUrls.flatMap((url) => [url, agent]).map((cell) => cell.replaceAll('<', '&lt;').replaceAll('>', '&gt;')),
  );
  const pictures = [...text.matchAll(/^!\[.*\]\((.*)\)$/gm)].map(([, name]) =>
    join(path, '..', decodeURIComponent(name)),
  );
  expect(pictures.map((picture) => readFileSync(picture, 'utf8').slice(0, 4))).toEqual(['<svg', '<svg']);
  expect(text).toContain("no column 'statsu'");
});

test('another type of report is refused before anything runs', () => {
  const run = lognb(['run', 'a.lognb', '--report', 'a.pdf'], { cwd: folderWith({ 'a.lognb': '1' }) });
  expect([run.status, run.stdout]).toEqual([2, '']);
  expect(run.stderr).toContain('.html or .md');
});
