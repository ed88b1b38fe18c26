// Going from line to line with n and p: through the matches of a search, or else through the failures.
import { useLayoutEffect, useMemo } from 'preact/hooks';
import type { LogFailure } from '../../protocol.js';
import { useAnswer, useShortcuts } from '../../state/hooks.js';
import type { Reader } from '../../state/reader.js';
import { currentRoute, navigate, type Route } from '../../state/route.js';
import { counted, describeFailurePosition, formatCount } from '../../text/numbers.js';
import { Stepper } from '../controls.js';

/** Lines count from 0. Past the last of them comes the first. */
function goToNext(file: string, lines: Uint32Array | undefined, from: number, step: 1 | -1): void {
  const next =
    step > 0 ? (lines?.find((at) => at > from) ?? lines?.[0]) : (lines?.findLast((at) => at < from) ?? lines?.at(-1));
  if (next !== undefined) navigate({ file, line: next + 1 }, 'replace');
}

function useSteps(file: string, lines: Uint32Array | undefined, chosen: number): (by: 1 | -1) => void {
  // The route is ahead of `chosen` while keys come faster than frames.
  const step = (by: 1 | -1): void => goToNext(file, lines, (currentRoute().line || chosen + 1) - 1, by);
  useShortcuts({ n: () => step(1), p: () => step(-1) });
  return step;
}

export function FailureSteps({ file, failures, chosen }: { file: string; failures: LogFailure[]; chosen: number }) {
  const lines = useMemo(() => Uint32Array.from(failures, ({ line }) => line), [failures]);
  const step = useSteps(file, lines, chosen);
  if (lines.length === 0) return null;
  return (
    <Stepper noun="failure" step={step}>
      <span role="status">{describeFailurePosition(lines.indexOf(chosen), lines.length)}</span>
    </Stepper>
  );
}

interface MatchProps {
  reader: Reader;
  route: Route;
  file: string;
  inPrefixes: boolean;
  /** A search for any other text goes to its next match at once. */
  linkedText: string;
}

export function MatchSteps({ reader, route, file, inPrefixes, linkedText }: MatchProps) {
  const { text, line } = route;
  const answer = useAnswer(
    () => reader.ask('searchLog', file, text, inPrefixes).then((found) => ({ text, found })),
    [file, text, inPrefixes],
  );
  const found = answer?.text === text ? answer.found : undefined;
  const step = useSteps(file, found, line - 1);
  useLayoutEffect(() => {
    if (text !== linkedText) goToNext(file, found, line - 2, 1);
  }, [found]);

  const position = (found?.indexOf(line - 1) ?? -1) + 1;
  return (
    <Stepper noun="match" step={step}>
      <span role="status">
        {position > 0 && `${formatCount(position)} of `}
        {found ? counted(found.length, 'matching line') : 'Searching…'}
      </span>
    </Stepper>
  );
}
