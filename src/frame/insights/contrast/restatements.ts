import { call, column, literal } from '../../../plan/expression.js';
import type { Plan } from '../../../plan/query.js';
import { aggregate, project, type Named } from '../../../plan/steps.js';
import type { Zone } from '../../../plan/zone.js';
import type { Runner } from '../../runner.js';
import { LEAST_LIFT, LEAST_SHARE, textOf, type Finding } from './findings.js';

const NEARLY_ALL = 0.9;
/** How much rarer outside a finding must be, to deserve a row beside one that covers it. */
const SHARPER = 3;

/** The number of inside rows on which all the given findings hold. */
type Overlap = (...findings: Finding[]) => number;

async function overlapIn(runner: Runner, inside: Plan, findings: readonly Finding[], zone: Zone): Promise<Overlap> {
  const features = [...new Set(findings.map(({ feature }) => feature))];
  const texts = project(
    inside,
    features.map((feature, index) => [`text${index}`, textOf(feature)]),
  );
  const tests = findings.map(({ feature, value }, index): Named => {
    return [`holds${index}`, call('same', column(`text${features.indexOf(feature)}`), literal(value))];
  });
  const combinations = await runner.rows(aggregate(texts, tests, [['rows', call('count')]]), zone);
  return (...wanted) => {
    const places = wanted.map((finding) => findings.indexOf(finding));
    return combinations.reduce((sum, row) => sum + (places.every((at) => row[at]) ? Number(row.at(-1)) : 0), 0);
  };
}

function restates(finding: Finding, better: Finding, overlap: Overlap): boolean {
  const [feature, other] = [finding.feature, better.feature];
  if (feature === other) return false;
  const shared = overlap(finding, better);
  if (!feature.subject || !other.subject) {
    const [fewer, more] = [finding.total, better.total].sort((a, b) => a - b);
    return shared >= NEARLY_ALL * Math.max(finding.count, better.count) && fewer >= NEARLY_ALL * more;
  }
  // Who asked and what they asked for are two findings, even on the very same rows.
  if (feature.subject !== other.subject) return false;

  const rest = finding.count - shared;
  const [all, others] = [overlap(), overlap() - better.count];
  const standsAlone =
    rest >= LEAST_SHARE * all &&
    rest >= (1 - NEARLY_ALL) * finding.count &&
    rest >= LEAST_LIFT * finding.outside * others;
  const isSharper = finding.inside * better.outside > SHARPER * better.inside * finding.outside;
  const isPartOfRoute = feature.value === other.value;
  return shared > 0 && !standsAlone && (isPartOfRoute || !isSharper);
}

/** Drops each finding that a better one accounts for, such as the agent of a host that is already listed. */
export async function withoutRestatements(
  runner: Runner,
  inside: Plan,
  findings: readonly Finding[],
  zone: Zone,
): Promise<Finding[]> {
  if (findings.length < 2) return [...findings];
  const overlap = await overlapIn(runner, inside, findings, zone);
  const kept: Finding[] = [];
  for (const finding of findings) if (!kept.some((better) => restates(finding, better, overlap))) kept.push(finding);
  return kept;
}
