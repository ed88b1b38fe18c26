// Buttons that several views share.
import type { ComponentChildren } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Job, Some } from '../protocol.js';
import { useAnswer } from '../state/hooks.js';
import { filesJob } from '../state/inputs.js';
import { formatCount } from '../text/numbers.js';
import { Icon } from './icons.js';

const CONFIRMATION_MS = 1500;
const MORE_AT_ONCE = 200;
const MORE_ASKED_AT_ONCE = 50;

export function FilePicker(props: { open(job: Job): void; isPrimary?: boolean; children: ComponentChildren }) {
  const input = useRef<HTMLInputElement>(null);
  const onChange = ({ currentTarget: field }: { currentTarget: HTMLInputElement }): void => {
    if (field.files?.length) props.open(filesJob(field.files));
    // Choosing the same file again, after another run, must count as a change.
    field.value = '';
  };
  return (
    <>
      <button
        type="button"
        class={props.isPrimary ? 'button primary' : 'button'}
        onClick={() => input.current?.click()}
      >
        <Icon name="file" />
        {props.children}
      </button>
      <input ref={input} type="file" multiple hidden onChange={onChange} />
    </>
  );
}

async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch (refusal) {
    // A page served over plain HTTP, as CI artifacts often are, has only the old way.
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', fill);
    const isCopied = document.execCommand('copy');
    document.removeEventListener('copy', fill);
    if (!isCopied) throw refusal;
  }
}

export function CopyButton({ text, label }: { text(): string | Promise<string>; label: string }) {
  const [isCopied, setCopied] = useState(false);
  async function onClick(): Promise<void> {
    await copy(await text());
    setCopied(true);
    setTimeout(() => setCopied(false), CONFIRMATION_MS);
  }
  return (
    <button type="button" class="button" onClick={onClick}>
      <Icon name={isCopied ? 'pass' : 'copy'} />
      {label}
      <span class="visually-hidden" role="status">
        {isCopied && 'Copied'}
      </span>
    </button>
  );
}

export function Stepper({
  noun,
  step,
  children,
}: {
  noun: string;
  step(by: 1 | -1): void;
  children: ComponentChildren;
}) {
  return (
    <div class="stepper">
      {children}
      <button type="button" class="button quiet" title={`Previous ${noun} (p)`} onClick={() => step(-1)}>
        <Icon name="up" />
      </button>
      <button type="button" class="button quiet" title={`Next ${noun} (n)`} onClick={() => step(1)}>
        <Icon name="down" />
      </button>
    </div>
  );
}

function moreButton(left: number, showMore: () => void): ComponentChildren {
  return (
    left > 0 && (
      <button type="button" class="button more" onClick={showMore}>
        Show more ({formatCount(left)} left)
      </button>
    )
  );
}

/** The first of a list that may be long, and a button for more. */
export function useFirst<T>(items: T[], first: number): [shown: T[], more: ComponentChildren] {
  const [limit, setLimit] = useState(first);
  return [items.slice(0, limit), moreButton(items.length - limit, () => setLimit(limit + MORE_AT_ONCE))];
}

/** The same for a list that stays in the worker. `first` is how many to ask for, or those that are known already. */
export function useFirstAsked<T>(
  ask: (count: number) => Promise<Some<T>>,
  first: number | Some<T>,
): [shown: Some<T> | undefined, more: ComponentChildren] {
  const [count, setCount] = useState(typeof first === 'number' ? first : 0);
  const shown =
    useAnswer(() => (count > 0 ? ask(count) : undefined), [count]) ?? (typeof first === 'number' ? undefined : first);
  const { length } = shown?.items ?? [];
  return [shown, moreButton((shown?.total ?? 0) - length, () => setCount(length + MORE_ASKED_AT_ONCE))];
}
