// The two kinds of row in the log: a line and a fold.
import { isRed, type LogLine } from '../../protocol.js';
import { linkTo, showing } from '../../state/route.js';
import { colorRuns, withoutEscapes } from '../../text/ansi.js';
import { counted } from '../../text/numbers.js';
import { Icon, StatusIcon } from '../icons.js';
import { LineText } from '../line-text.js';
import type { FoldRow } from './rows.js';

interface LineProps {
  line: LogLine;
  index: number;
  file: string;
  search: string;
  isChosen: boolean;
  showsPrefix: boolean;
  /** Whether the line above came from another job or container. */
  startsSource: boolean;
}

const timeOfDay = (time: number): string => new Date(time).toISOString().slice(11, 19);

export function LineRow({ line, index, file, search, isChosen, showsPrefix, startsSource }: LineProps) {
  const { prefix, time, source, text, length, owner, failure } = line;
  const link = linkTo({ file, line: index + 1 });
  const plainPrefix = withoutEscapes(prefix).trim();
  // The chosen line shows its prefix, for those who cannot point at the number.
  const origin = isChosen ? plainPrefix : startsSource && source;
  return (
    <div class={['log-line', isChosen && 'chosen', failure && `failure ${failure}`].filter(Boolean).join(' ')}>
      <a class="number" href={link} title={plainPrefix} tabIndex={-1}>
        {index + 1}
      </a>
      <span class="time">{!showsPrefix && time !== undefined && timeOfDay(time)}</span>
      <span class="owner">
        {owner && (
          <a
            href={linkTo(showing(owner.selection, owner.attempt))}
            aria-label={`Open ${owner.selection.test || owner.selection.package || 'the package'}`}
            tabIndex={isChosen || isRed(owner.status) ? 0 : -1}
          >
            <StatusIcon status={owner.status} />
          </a>
        )}
      </span>
      <span class="text">
        {showsPrefix && (
          <span class="prefix">
            <LineText runs={colorRuns(prefix)} search={search} />
          </span>
        )}
        <LineText runs={colorRuns(text)} search={search} />
        {text.length < length && (
          <a class="rest-of-line" href={link}>
            {counted(length - text.length, 'more character')}
          </a>
        )}
      </span>
      {!showsPrefix && origin && <span class="origin">{origin}</span>}
    </div>
  );
}

export function FoldButton({ fold, isOpen, toggle }: FoldRow & { toggle(): void }) {
  return (
    <button type="button" class="log-fold" aria-expanded={isOpen} onClick={toggle}>
      <Icon name={isOpen ? 'down' : 'right'} />
      {fold.kind === 'passing' && <StatusIcon status="pass" />}
      <span class="name">{fold.label}</span>{' '}
      <span class="muted">{[counted(fold.end - fold.start, 'line'), fold.source].filter(Boolean).join(' · ')}</span>
    </button>
  );
}
