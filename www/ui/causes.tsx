// Why something is red: a test's messages, and a package's problems with their stacks.
import type { Code, Frame, Message, Problem, Stack, Status } from 'gotestlog';
import { counted } from '../text/numbers.js';
import { useFirst } from './controls.js';
import { GotAndWant } from './got-and-want.js';
import { Output } from './output.js';

export const PROBLEM_TITLES: Record<Problem['kind'], string> = {
  build: 'Build error',
  vet: 'go vet',
  setup: 'Setup failed',
  panic: 'Panic',
  fatal: 'Fatal error',
  timeout: 'Timeout',
  race: 'Data race',
  killed: 'Killed',
  exit: 'Early exit',
  truncated: 'Log cut off',
};
const FIRST_FRAMES = 50;
const EDGE_MESSAGES = 4;

export function Place({ file, line, column }: Pick<Problem, 'file' | 'line' | 'column'>) {
  if (!file) return null;
  const elements = [file, line, column]
    .filter(Boolean)
    .join(':')
    .split(/(?<=\/)/);
  // A long path wraps after a slash, not inside a name.
  return <code class="place">{elements.flatMap((element, at) => [element, <wbr key={at} />])}</code>;
}

function Excerpt({ code, line }: { code?: Code; line?: number }) {
  if (!code) return null;
  return (
    <figure class="excerpt">
      <figcaption>{code.path}</figcaption>
      {code.lines.map((text, at) => (
        <div key={at} aria-current={code.firstLine + at === line && 'location'}>
          <span class="line-number">{code.firstLine + at}</span>
          <code>{text}</code>
        </div>
      ))}
    </figure>
  );
}

/** The file beside a function already tells where it lives. */
const withoutImportPath = (name: string): string => name.replace(/[^\s([]*\//, '');

interface MessageProps {
  status: Status;
  isExample: boolean;
  search: string;
}

function MessageCard({ message, status, isExample, search }: MessageProps & { message: Message }) {
  // An example's message is its two sides and nothing more.
  const isOnlySides = isExample && message.got !== undefined && message.want !== undefined;
  return (
    <section class={`card cause ${status}`}>
      <h3 class="card-title">
        {status === 'skip' ? 'Skipped' : isOnlySides ? 'Wrong output' : 'Message'} <Place {...message} />
      </h3>
      <GotAndWant {...message} search={search} />
      {!isOnlySides && <Output text={message.text} search={search} />}
      <Excerpt {...message} />
    </section>
  );
}

/** The last ones always show: a t.Fatal, which ended the test, is among them. */
export function Messages({ messages, ...props }: MessageProps & { messages: Message[] }) {
  const [first, more] = useFirst(messages.slice(0, -EDGE_MESSAGES), EDGE_MESSAGES);
  const cards = (some: Message[]) => some.map((message, at) => <MessageCard key={at} message={message} {...props} />);
  if (messages.length === 0) return null;
  return (
    <div class={messages.length > 2 ? 'messages many' : 'messages'}>
      {cards(first)}
      {more}
      {cards(messages.slice(-EDGE_MESSAGES))}
    </div>
  );
}

function Frames({ frames }: { frames: Frame[] }) {
  return frames.map((frame, at) => (
    <div key={at} class={frame.user ? 'frame own' : 'frame'}>
      <code title={frame.function}>{withoutImportPath(frame.function)}</code>
      <Place file={frame.file} line={frame.line} />
    </div>
  ));
}

function StackView({ stack }: { stack: Stack }) {
  const [frames, more] = useFirst(stack.frames, FIRST_FRAMES);
  const hasOwnCode = frames.some((frame) => frame.user);
  const groups: Frame[][] = [];
  for (const frame of frames) {
    const last = groups.at(-1);
    if (last?.[0]?.user === frame.user) last.push(frame);
    else groups.push([frame]);
  }
  return (
    <div class="stack">
      <h4>{stack.title}</h4>
      {groups.map((group, at) =>
        group[0]?.user || !hasOwnCode ? (
          <Frames key={at} frames={group} />
        ) : (
          <details key={at}>
            <summary>{counted(group.length, 'runtime or library frame')}</summary>
            <Frames frames={group} />
          </details>
        ),
      )}
      {more}
    </div>
  );
}

function Stacks({ stacks }: { stacks: Stack[] }) {
  return (
    <div class="stacks">
      {stacks.map((stack, at) => (
        <StackView key={at} stack={stack} />
      ))}
    </div>
  );
}

export function ProblemCard({ problem, search, showsTest }: { problem: Problem; search: string; showsTest: boolean }) {
  const { kind, message, test, stacks = [], output } = problem;
  const origins = kind === 'race' ? stacks.slice(2) : [];
  const holdsMatch = search !== '' && output?.toLowerCase().includes(search.toLowerCase());
  return (
    <section class={`card cause ${kind === 'truncated' ? 'incomplete' : 'fail'}`}>
      <h3 class="card-title">
        {PROBLEM_TITLES[kind]}
        {showsTest && test && ` in ${test}`} <Place {...problem} />
      </h3>
      <Output text={message} search={search} />
      <Excerpt {...problem} />
      {stacks.length > 0 && <Stacks stacks={stacks.slice(0, stacks.length - origins.length)} />}
      {origins.length > 0 && (
        <details class="aside">
          <summary>Where the goroutines began</summary>
          <Stacks stacks={origins} />
        </details>
      )}
      {output && (
        <details class="aside" open={holdsMatch}>
          <summary>As printed</summary>
          <Output text={output} search={search} />
        </details>
      )}
    </section>
  );
}
