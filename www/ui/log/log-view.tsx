// The Log view: the choice of file, the toolbar and the lines.
import { useState } from 'preact/hooks';
import { type LogOutline, selectionKey } from '../../protocol.js';
import { useAnswer } from '../../state/hooks.js';
import { linkTo, navigate, type Route } from '../../state/route.js';
import { counted } from '../../text/numbers.js';
import type { ViewProps } from '../view-props.js';
import { LogLines, type Switches } from './log-lines.js';
import { FailureSteps, MatchSteps } from './steppers.js';

/** The line that the route names, or else that of the selected failure or the first. From 0, or -1. */
function chosenLine({ lineCount, failures }: LogOutline, route: Route): number {
  if (route.line > 0) return Math.min(route.line, lineCount) - 1;
  const key = selectionKey(route.selection);
  const selected = key ? failures.find(({ selection }) => selectionKey(selection) === key) : undefined;
  return (selected ?? failures[0])?.line ?? -1;
}

export function LogView({ reader, route }: ViewProps) {
  const [switches, setSwitches] = useState<Switches>({ wraps: true, folds: true, showsPrefixes: false });
  // A link to a line stays on that line, though it has a search too.
  const [linkedText] = useState(route.line > 0 ? route.text : '');
  const choice = useAnswer(() => reader.ask('logFiles', route.selection), []);
  const files = choice?.files;
  const file = files?.find(({ key }) => key === route.file)?.key ?? (route.line ? undefined : choice?.first);
  const opened = useAnswer(
    () => (file === undefined ? undefined : reader.ask('openLog', file).then((outline) => ({ file, outline }))),
    [file],
  );
  if (files && file === undefined) {
    return (
      <div class="placeholder">
        <h2>That log is not among the open files</h2>
        <p>A stored report has line numbers, but not the lines.</p>
        {files.length > 0 && <a href={linkTo({ file: '', line: 0 })}>Show the logs that are open</a>}
      </div>
    );
  }
  if (!files || !opened || opened.file !== file) return <p class="placeholder">Opening the log…</p>;
  const { outline } = opened;
  const chosen = chosenLine(outline, route);

  function goToLine(event: SubmitEvent): void {
    event.preventDefault();
    const line = Number(new FormData(event.target as HTMLFormElement).get('line'));
    navigate({ file: file ?? '', line: Math.min(line, outline.lineCount) });
  }

  const checkbox = (name: keyof Switches, label: string) => (
    <label>
      <input
        type="checkbox"
        checked={switches[name]}
        onChange={() => setSwitches({ ...switches, [name]: !switches[name] })}
      />
      {label}
    </label>
  );

  return (
    <div class="log-view">
      <div class="toolbar">
        {files.length > 1 && (
          <select
            aria-label="File"
            value={file}
            onChange={(event) => navigate({ file: event.currentTarget.value, line: 0 })}
          >
            {files.map(({ key, name }) => (
              <option key={key} value={key}>
                {name}
              </option>
            ))}
          </select>
        )}
        <span class="muted">{counted(outline.lineCount, 'line')}</span>
        <form onSubmit={goToLine}>
          <input name="line" type="number" min="1" required aria-label="Go to line" placeholder="Go to line" />
        </form>
        {checkbox('wraps', 'Wrap')}
        {outline.folds.length > 0 && checkbox('folds', 'Fold')}
        {outline.hasPrefixes && checkbox('showsPrefixes', 'Prefixes')}
        {route.text ? (
          <MatchSteps {...{ reader, route, file, linkedText }} inPrefixes={switches.showsPrefixes} />
        ) : (
          <FailureSteps {...{ file, chosen }} failures={outline.failures} />
        )}
      </div>
      <LogLines key={file} {...{ reader, file, outline, chosen, switches }} search={route.text} />
    </div>
  );
}
