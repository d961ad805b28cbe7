import { iisDefaults, isCloudFront, isWebLog, timeTakenBySoftware } from '../definitions/w3c.js';
import { declaredFields, w3cReader } from '../readers/w3c.js';
import { Row } from '../row.js';
import type { W3cSyntax } from '../spec.js';
import type { Candidate, Evidence } from './candidate.js';

const WHOLE_NUMBERS =
  "its 'time-taken' has only whole numbers, and is taken to be in milliseconds; " +
  "if its server logs seconds, multiply 'duration' by 1000";

/** The standard says seconds, and many servers write milliseconds. Undefined where the sample does not tell. */
function timeTakenIn(lines: readonly string[]): W3cSyntax['timeTaken'] | undefined {
  const software = lines.find((line) => /^#Software:/i.test(line)) ?? '';
  const documented = timeTakenBySoftware.find(([name]) => name.test(software));
  if (documented) return documented[1];
  const row = new Row([], {});
  row.unreadTimes = [];
  const reader = w3cReader({ kind: 'w3c', timeTaken: 'ms' }, row);
  return lines.some((line) => (row.clear(), reader.read(line), row.state.inSeconds)) ? 's' : undefined;
}

export function w3cCandidate({ lines }: Evidence, told: boolean): Candidate | undefined {
  const fields = lines
    .map(declaredFields)
    .find((declared) => declared && declared.length > 1 && !declared[0].includes(','));
  if (!fields) {
    if (!told && !lines.some((line) => iisDefaults.shape.test(line))) return undefined;
    const notices = ["it has no #Fields line, so it is read by IIS's default fields"];
    return { name: 'iis', access: true, syntax: { kind: 'w3c', timeTaken: 'ms' }, notices };
  }
  const isIis = lines.some((line) => line.startsWith('#Software: Microsoft Internet Information'));
  // These are the fields that only Microsoft's servers have.
  const isWindows = fields.some((field) => /^sc-(win32-|sub)status$/i.test(field));
  const unit = isCloudFront(fields) ? 's' : (timeTakenIn(lines) ?? (isWindows ? 'ms' : undefined));
  return {
    name: isIis ? 'iis' : isCloudFront(fields) ? 'cloudfront' : 'w3c',
    access: isWebLog(fields),
    syntax: { kind: 'w3c', fields, timeTaken: unit ?? 'ms' },
    notices: !unit && fields.some((field) => /^time-taken$/i.test(field)) ? [WHOLE_NUMBERS] : [],
  };
}
