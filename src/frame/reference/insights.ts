import { entries, type ReferenceEntry } from './entry.js';

export const insightEntries: readonly ReferenceEntry[] = [
  ...entries('Investigating', [
    [
      'frame.overview()',
      'One screen about a log: totals, status classes, traffic and errors over time, top values, gaps and spikes. Awaited, it is plain data.',
      'logs.overview()',
    ],
    [
      'frame.spikes({ every?, threshold? })',
      'The periods with far more or far fewer rows than usual, the most surprising first: `start`, `end`, `kind`, `seen`, `expected`, `score`.',
      "logs.spikes({ every: '5m' })",
    ],
    [
      'frame.contrast(condition, { columns?, limit? })',
      'What sets the matching rows apart, best first: `column`, `value`, its share `inside` and `outside`, `count`. Takes what `filter` takes, or a row of `spikes`.',
      'logs.contrast(await logs.spikes().first())',
    ],
    [
      'frame.visits({ gap?, by? })',
      "A row per visit by host and agent: `start`, `end`, `duration`, `requests`, `bytes`, `firstPath`, `lastPath`. A pause longer than `gap` ('30m') ends one.",
      "logs.visits({ gap: '30m' }).top('firstPath')",
    ],
  ]),
  ...entries('Functions for logs', [
    ['F.statusClass(column)', "'1xx' to '5xx', and null for any other status.", "logs.top(F.statusClass('status'))"],
    [
      'F.route(column)',
      'A path without its query, with `:id` for each segment that is a number, UUID, ULID or hexadecimal hash.',
      "logs.top(F.route('path'))",
    ],
    [
      'F.extension(column)',
      'The file extension of a path or URL, in lower case and without its dot, or null.',
      "logs.top(F.extension('path'))",
    ],
    [
      'F.queryParam(column, name)',
      "The first value of a parameter in a URL or query, decoded. Null where it is absent, and '' where it has no value.",
      "logs.filter({ path: '/search' }).top(F.queryParam('url', 'q'))",
    ],
    [
      'F.domain(column)',
      'The host name in a URL, in lower case and without its port.',
      "logs.top(F.domain('referrer'))",
    ],
    [
      'F.during(column, { start, end })',
      'Whether a time is from `start` up to, but not including, `end`. A row of `spikes` will do.',
      "logs.filter(F.during('time', await logs.spikes().first())).top('status')",
    ],
    [
      'F.inCidr(column, ...ranges)',
      'Whether an IPv4 or IPv6 address is in one of the ranges. False for names and for null.',
      "logs.filter(F.inCidr('host', '192.0.2.0/24')).top('host')",
    ],
    [
      'F.maskIp(column)',
      'Keeps the first 24 bits of an IPv4 address, the first 48 of an IPv6 one, and only the domain of a name.',
      "logs.top(F.maskIp('host'))",
    ],
    [
      'F.isBot(column)',
      'Whether an agent says that it is a crawler, a monitor or a script. False for null.',
      "logs.filter(F.isBot('agent')).top('agent')",
    ],
    [
      'F.browser(column)',
      "The browser that an agent names, such as 'Firefox', or null.",
      "logs.top(F.browser('agent'))",
    ],
    [
      'F.os(column)',
      "The operating system that an agent names, such as 'Android', or null.",
      "logs.top(F.os('agent'))",
    ],
  ]),
];
