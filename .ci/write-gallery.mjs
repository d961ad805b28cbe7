// Writes docs/gallery.md and its pictures by running each example below on the built-in sample.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { helpersFor } from '../dist/frame/helpers.js';
import { Session } from '../dist/frame/session.js';
import { toOutput } from '../dist/render/output.js';
import { renderSvg } from '../dist/render/picture.js';
import { printOutput } from '../dist/render/print.js';

const examples = {
  'Bars on a log scale': `logs.groupBy('status').count().chart('bar', { scale: 'log', title: 'Responses by status' })`,
  'Bars with long labels': `logs.filter({ status: 404 }).top('url', 10).chart({ title: 'Most wanted missing pages' })`,
  'Stacked bars': `logs.filter(col('time').between('2025-03-11 11:00', '2025-03-11 17:59'))
  .groupBy({ time: F.bucket('time', '10m') }, { status: F.concat(F.floor(col('status').div(100)), F.lit('xx')) })
  .count()
  .chart('bar', { title: 'An outage in the synthetic sample', height: 240 })`,
  'Grouped bars': `logs.groupBy('method')
  .agg({ median: F.median('duration'), p90: F.percentile('duration', 0.9) })
  .chart('bar', { yTitle: 'duration' })`,
  'Lines with a gap': `logs.filter(col('time').between('2025-03-06 06:00', '2025-03-06 17:59'))
  .groupBy({ time: F.bucket('time', '15m') })
  .agg({ median: F.median('duration'), p90: F.percentile('duration', 0.9) })
  .chart('line', { yTitle: 'duration' })`,
  Area: `logs.groupBy({ time: F.bucket('time', '2h') }).agg({ sent: F.sum('size') }).chart('area')`,
  Points: `logs.groupBy('path')
  .agg({ requests: F.count(), duration: F.median('duration') })
  .filter(col('requests').gt(60))
  .chart('point', { x: 'requests', y: 'duration', scale: 'log', xScale: 'log' })`,
  Pie: `logs.filter(col('status').ge(400)).groupBy('status').count().chart('pie', { title: 'Errors' })`,
  Histogram: `logs.chart('histogram', { x: 'duration' })`,
  Heatmap: `logs.filter(col('status').lt(500)).chart('heatmap', { title: 'When requests come' })`,
};

const inDocs = (name) => new URL(`../docs/${name}`, import.meta.url);
const session = new Session({ show() {}, notice() {}, progress() {} });
await session.open([]);
const helpers = helpersFor(session);

rmSync(inDocs('gallery'), { recursive: true, force: true });
mkdirSync(inDocs('gallery'), { recursive: true });
let page = `# Gallery

Each chart is of the built-in synthetic sample, as a saved SVG and as a terminal shows it. [Charts and reports](charts.md)
has the options. \`npm run gallery\` writes this page.
`;
for (const [title, code] of Object.entries(examples)) {
  const chart = new Function(...Object.keys(helpers), `return ${code}`)(...Object.values(helpers));
  const output = await chart[toOutput]();
  const picture = `gallery/${title.toLowerCase().replaceAll(' ', '-')}.svg`;
  writeFileSync(inDocs(picture), await renderSvg(output));
  page += `\n## ${title}\n\n\`\`\`ts\n${code}\n\`\`\`\n\n![${title}](${picture})\n\n`;
  for await (const text of printOutput(output, { form: 'markdown', width: 80, color: false, unicode: true }))
    page += text;
  page = `${page.trimEnd()}\n`;
}
writeFileSync(inDocs('gallery.md'), page);
await session.close();
