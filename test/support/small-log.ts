import { fileWith } from './files.js';

const lines = [
  'b.example - - [30/Jun/2025:23:30:00 -0400] "GET /a?x=1 HTTP/1.1" 200 100 "-" "Heron/1"',
  'a.example - ann [01/Jul/2025:00:10:00 -0400] "GET /b HTTP/1.1" 404 - "https://example.org/" "Heron/1"',
  'b.example - - [01/Jul/2025:00:20:00 -0400] "POST /a HTTP/1.1" 500 300 "-" "Tern/2"',
  'not a log line',
  'c.example - - [01/Jul/2025:09:00:00 -0400] "-" 408 - "-" "-"',
  'a.example - - [02/Jul/2025:09:05:00 -0400] "GET /a HTTP/1.1" 200 5000000000 "-" "Tern/2"',
];

/** Five requests over three days at -04:00, and a reject on line 4. */
export const smallLog = () => fileWith(`${lines.join('\n')}\n`);
