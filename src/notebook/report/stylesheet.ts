export const stylesheet = `
:root { color-scheme: light; --quiet: #5f6870; --rule: #dde1e5; --tint: #f5f7f9; }
body { max-width: 58rem; margin: 3rem auto; padding: 0 1.25rem; color: #1a1f24; background: white;
  font: 15px/1.55 "Helvetica Neue", Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1, h2, h3, h4, h5, h6 { line-height: 1.25; margin: 1.8em 0 0.6em; break-after: avoid; }
h1 { font-size: 2rem; margin: 0 0 0.75rem; }
main > h2 { font-size: 1.35rem; padding-top: 1em; margin-top: 1.2em; border-top: 1px solid var(--rule); }
h3 { font-size: 1.1rem; }
a { color: #0b62a4; }
.prose { max-width: 46rem; }
blockquote { margin: 1em 0; padding-left: 1em; border-left: 3px solid var(--rule); color: var(--quiet); }
code, pre { font: 0.86em/1.5 ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; }
pre { margin: 0.8rem 0; padding: 0.6rem 0.8rem; background: var(--tint); border-radius: 4px;
  white-space: pre-wrap; overflow-wrap: anywhere; }
pre code { font: inherit; }
img { max-width: 100%; }

header h2 { margin: 0 0 0.5rem; font-size: 0.75rem; letter-spacing: 0.06em; text-transform: uppercase; color: var(--quiet); }
.facts { display: flex; flex-wrap: wrap; gap: 1rem 4rem; margin: 1.5rem 0; padding: 1rem 1.25rem;
  background: var(--tint); border-radius: 6px; }
.facts:empty { display: none; }
dl { display: grid; grid-template-columns: auto 1fr; gap: 0.15rem 1.25rem; margin: 0; font-size: 0.93em; }
dt { color: var(--quiet); }
dd { margin: 0; overflow-wrap: anywhere; }
nav ul { margin: 0; padding: 0; list-style: none; columns: 2 18rem; }
nav a { text-decoration: none; }
nav .depth3 { padding-left: 1.2em; }

.table { margin: 0.9rem 0; overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.9em; font-variant-numeric: tabular-nums; }
th, td { padding: 0.22rem 0.7rem; text-align: left; vertical-align: top; border-bottom: 1px solid var(--rule); }
th { border-bottom-color: #8a939b; }
.table td { white-space: pre; unicode-bidi: isolate; }
.table td.long { min-width: 9em; white-space: pre-wrap; overflow-wrap: anywhere; }
.table:has(th:nth-child(9)) { font-size: 0.88em; }
.number { text-align: right; }
.null { color: #98a0a8; }
.footer, .notice, summary { margin: 0.35rem 0; font-size: 0.85em; color: var(--quiet); }
summary { width: fit-content; cursor: pointer; }
.notice { padding-left: 0.7rem; border-left: 3px solid #e69f00; }
.error { padding: 0.6rem 0.8rem; border-left: 3px solid #b2182b; border-radius: 0; background: #fdf1f2; color: #7d111e; }
figure { margin: 0.9rem 0; }
figure svg { display: block; max-width: 100%; height: auto; }
.sections { display: flex; flex-wrap: wrap; gap: 0 2.5rem; }
.sections > section { max-width: 100%; min-width: 0; }
.sections > section:has(figure) { flex-basis: 100%; }
.sections h4 { margin: 1rem 0 0; }
.sections .table, .sections figure { margin: 0.3rem 0; }

@page { margin: 16mm; }
@media print {
  body { max-width: none; margin: 0; padding: 0; font-size: 10pt; print-color-adjust: exact; }
  details:not([open]) { display: none; }
  .table { overflow: visible; }
  th, td { padding: 0.15rem 0.45rem; }
  figure, tr, .facts, .sections > section, .table:not(:has(tr:nth-child(13))) { break-inside: avoid; }
  main > .prose { break-after: avoid; }
}
`;
