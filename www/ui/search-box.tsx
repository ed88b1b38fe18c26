import { useLayoutEffect, useRef } from 'preact/hooks';
import { useShortcuts } from '../state/hooks.js';
import { currentRoute, navigate, type Route } from '../state/route.js';
import { Icon } from './icons.js';

const TYPING_PAUSE_MS = 150;

export function SearchBox({ route, hint }: { route: Route; hint: string }) {
  const field = useRef<HTMLInputElement>(null);
  const pending = useRef<number | undefined>(undefined);
  useShortcuts({ '/': () => field.current?.select() });
  useLayoutEffect(() => {
    if (field.current && pending.current === undefined) field.current.value = route.text;
  }, [route.text]);
  useLayoutEffect(() => () => clearTimeout(pending.current), []);

  function search(): void {
    clearTimeout(pending.current);
    pending.current = undefined;
    const text = field.current?.value ?? '';
    const before = currentRoute();
    if (text === before.text) return;
    // With nothing selected, the tree opens the first match.
    const fresh = before.view === 'tests' && text ? { selection: undefined, attempt: 0 } : {};
    // In a history, that is at its last failure.
    const run = before.isRunOpen || !text ? before.run : 0;
    navigate({ text, run, ...fresh }, before.text && text ? 'replace' : 'push');
  }

  function onInput(): void {
    clearTimeout(pending.current);
    pending.current = setTimeout(search, TYPING_PAUSE_MS);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || event.isComposing) return;
    search();
    document.querySelector<HTMLElement>('.virtual-list')?.focus();
  }

  return (
    <label class="search">
      <Icon name="search" />
      <input
        ref={field}
        type="search"
        aria-label={hint}
        placeholder={hint}
        spellcheck={false}
        {...{ onInput, onKeyDown }}
      />
      <kbd>/</kbd>
    </label>
  );
}
