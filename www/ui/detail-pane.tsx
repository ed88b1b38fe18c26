import type { SpecCounts } from 'gotestlog';
import type { Detail } from '../protocol.js';
import type { Reader } from '../state/reader.js';
import { linkTo, showing } from '../state/route.js';
import { withoutEscapes } from '../text/ansi.js';
import { SINCE_BASELINE } from '../text/baseline.js';
import { counted, describeFailurePosition, formatCount, formatSeconds } from '../text/numbers.js';
import { STATUS_WORDS } from '../text/verdict.js';
import { AttemptTabs } from './attempt-tabs.js';
import { Messages, ProblemCard } from './causes.js';
import { CopyButton, Stepper, useFirst } from './controls.js';
import { Icon, StatusIcon } from './icons.js';
import { Highlighted } from './line-text.js';
import { Output } from './output.js';

const FIRST_CARDS = 8;
const SPEC_NOUNS: Record<string, string> = { ginkgo: 'Ginkgo spec', gocheck: 'gocheck method' };

interface Props {
  reader: Reader;
  detail: Detail;
  search: string;
  hasLog: boolean;
  goToFailure(step: 1 | -1): void;
}

function describeSpecs(specs: SpecCounts): string {
  const outcomes = (['failed', 'passed', 'skipped', 'pending'] as const).filter((outcome) => specs[outcome] > 0);
  return `specs: ${outcomes.map((outcome) => `${formatCount(specs[outcome])} ${outcome}`).join(', ') || 'none'}`;
}

function factsOf({ package: owner, test, attempt, problems }: Detail): string[] {
  const { flags = [], args = [] } = owner.invocation ?? {};
  const sinceBaseline = test ? test.sinceBaseline : problems[0]?.sinceBaseline;
  const { elapsed } = attempt ?? owner;
  const ofTest = [
    test?.flaky && 'flaky: it both passed and failed',
    test?.kind !== 'test' && test?.kind,
    test?.framework && (SPEC_NOUNS[test.framework] ?? test.framework),
    attempt?.specs && describeSpecs(attempt.specs),
    ...Object.entries(attempt?.attributes ?? {}).map(([key, value]) => `${key}: ${value}`),
    attempt?.artifacts && `artifacts in ${attempt.artifacts}`,
  ];
  const ofPackage = [
    owner.noTests ? 'no tests' : owner.counts.total > 0 && counted(owner.counts.total, 'test'),
    owner.failuresOnly && 'passing tests are not listed without -v',
    owner.cached && 'cached',
    owner.coverage !== undefined && `${owner.coverage}% covered`,
  ];
  const facts = [
    STATUS_WORDS[(test ?? owner).status],
    elapsed && formatSeconds(elapsed),
    sinceBaseline && (sinceBaseline === 'new' ? 'new since the baseline' : SINCE_BASELINE[sinceBaseline]),
    ...(test ? ofTest : ofPackage),
    flags.length + args.length > 0 && `run with ${[...flags, ...args].join(' ')}`,
    owner.shuffleSeed && `-shuffle=${owner.shuffleSeed}`,
  ];
  return facts.filter((fact) => typeof fact === 'string');
}

function Culprits({ detail: { selection, culprits } }: { detail: Detail }) {
  if (culprits.length === 0) return null;
  const noun = culprits.every(({ isSpec }) => isSpec) ? 'Specs' : selection.test ? 'Subtests' : 'Tests';
  return (
    <section class="card">
      <h3 class="card-title">{noun} that did not pass</h3>
      <ul class="culprits">
        {culprits.map(({ test, status, message }) => (
          <li key={test}>
            <StatusIcon status={status} />
            <div>
              <a href={linkTo(showing({ ...selection, test }))}>{test}</a>
              {message && <pre class="gist">{withoutEscapes(message)}</pre>}
            </div>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Findings({ detail, search, hasLog }: Props) {
  const { selection, attempt, culprits, outputsAround } = detail;
  const [problems, moreProblems] = useFirst(detail.problems, FIRST_CARDS);
  const messages = attempt?.messages ?? [];
  const { output, status } = attempt ?? detail.package;
  const mayBeDropped = !hasLog && (status === 'pass' || status === 'skip');
  // Output that the cards above already show starts folded.
  const explained = [...messages.map((each) => each.text), ...problems.map((each) => each.output ?? '')].join('\n');
  const lineCount = (text: string): number => text.split('\n').filter((line) => /[^\s=]/.test(line)).length;
  const isRepeated = explained !== '' && messages.length <= FIRST_CARDS && lineCount(output) <= lineCount(explained);
  return (
    <>
      {problems.map((problem, at) => (
        <ProblemCard key={at} problem={problem} search={search} showsTest={problem.test !== selection.test} />
      ))}
      {moreProblems}
      <Messages messages={messages} isExample={detail.test?.kind === 'example'} status={status} search={search} />
      <Culprits detail={detail} />
      {outputsAround.length > 0 && messages.length === 0 && (
        <p class="muted">No message was found for this test. The cause may be in the output below.</p>
      )}
      {output && (
        <details class="card" open={!isRepeated || search !== ''}>
          <summary class="card-title">Output</summary>
          <Output text={output} search={search} />
        </details>
      )}
      {outputsAround.map(({ test, output }) => (
        <details key={test} class="card around" open>
          <summary class="card-title">Output of {test || 'the package'}</summary>
          <Output text={output} search={search} />
        </details>
      ))}
      {!output && [outputsAround, messages, problems, culprits].every((list) => list.length === 0) && (
        <p class="muted">
          {mayBeDropped ? 'No output. A stored report has that of passing tests only with --keep all.' : 'No output.'}
        </p>
      )}
    </>
  );
}

export function DetailPane(props: Props) {
  const { reader, detail, search, hasLog } = props;
  const { selection, package: owner, packageLabel, test, attempt } = detail;
  const line = attempt?.logLine ?? detail.problems[0]?.logLine ?? owner.logLine;
  const attemptInLink = detail.attempts.length > 1 ? detail.attemptIndex + 1 : 0;
  return (
    <article class="detail">
      <header>
        <div class="spread">
          <p class="trail">
            {owner.source && `${owner.source} › `}
            {test ? (
              <a href={linkTo({ selection: { ...selection, test: '' }, attempt: 0 })}>{packageLabel}</a>
            ) : (
              'Package'
            )}
          </p>
          {detail.failureCount > 0 && (
            <Stepper noun="failure" step={props.goToFailure}>
              {describeFailurePosition(detail.failureIndex, detail.failureCount)}
            </Stepper>
          )}
        </div>
        <h2>
          <StatusIcon status={(test ?? owner).status} />
          <span>
            <Highlighted text={test?.name ?? packageLabel} search={search} />
          </span>
        </h2>
        <p class="muted">{factsOf(detail).join(' · ')}</p>
        <div class="actions">
          <CopyButton label="Copy rerun command" text={() => detail.rerun} />
          <CopyButton label="Copy as Markdown" text={() => reader.ask('markdown', selection)} />
          {hasLog && line && (
            <a
              class="button"
              href={linkTo({ view: 'log', selection, attempt: attemptInLink, file: owner.logFile ?? '', line })}
            >
              <Icon name="lines" />
              Show in log
            </a>
          )}
        </div>
      </header>
      <AttemptTabs detail={detail}>
        <Findings key={detail.attemptIndex} {...props} />
      </AttemptTabs>
      <p class="rerun">
        <code>{detail.rerun}</code>
      </p>
    </article>
  );
}
