import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ExportName } from '../protocol.js';
import { useShortcuts } from '../state/hooks.js';
import type { Reader } from '../state/reader.js';
import type { SessionControls } from '../state/session.js';
import { FilePicker } from './controls.js';
import { Icon } from './icons.js';

const EXPORTS: [name: ExportName, label: string, file: string][] = [
  ['events', 'Events', 'events.jsonl'],
  ['json', 'Report JSON', 'report.json'],
  ['junit', 'JUnit', 'junit.xml'],
  ['markdown', 'Markdown', 'report.md'],
];
const KEYS = [
  ['/', 'Search'],
  ['n p', 'Next and previous failure, or match in the log'],
  ['c', 'All causes'],
  ['↑ ↓ ← →', 'Move through the tree or a history, close and open'],
  ['1 2 3 4', 'Tests, log, charts, benchmarks'],
  ['?', 'This list'],
] as const;
const THEME_KEY = 'gotestlog-theme';
const DOWNLOAD_GRACE_MS = 60_000;

function ExportMenu({ reader }: { reader: Reader }) {
  const menu = useRef<HTMLDivElement>(null);
  const [isBusy, setBusy] = useState(false);
  async function save(name: ExportName, file: string): Promise<void> {
    menu.current?.hidePopover();
    setBusy(true);
    const href = URL.createObjectURL(await reader.ask('exportAs', name).finally(() => setBusy(false)));
    Object.assign(document.createElement('a'), { href, download: file }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MS);
  }
  return (
    <>
      <button type="button" class="button" popovertarget="exports">
        <Icon name="download" />
        <span class="wide-only">{isBusy ? 'Exporting…' : 'Export'}</span>
      </button>
      <div ref={menu} id="exports" class="menu" popover="auto">
        {EXPORTS.map(([name, label, file]) => (
          <button key={name} type="button" onClick={() => save(name, file)}>
            {label} <code>{file}</code>
          </button>
        ))}
      </div>
    </>
  );
}

/** A sandboxed page has no storage, and then the choice lasts for this visit. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function ThemeButton() {
  const { dataset } = document.documentElement;
  useLayoutEffect(() => {
    dataset.theme = withStorage((storage) => storage.getItem(THEME_KEY)) ?? '';
  }, []);
  function toggle(): void {
    const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
    const next = (dataset.theme || system) === 'dark' ? 'light' : 'dark';
    // Going back to the system's theme follows it again.
    const choice = next === system ? '' : next;
    dataset.theme = choice;
    withStorage((storage) => storage.setItem(THEME_KEY, choice));
  }
  return (
    <button type="button" class="button quiet" title="Switch between light and dark" onClick={toggle}>
      <Icon name="theme" />
    </button>
  );
}

function KeysButton() {
  const dialog = useRef<HTMLDialogElement>(null);
  const show = (): void => dialog.current?.showModal();
  useShortcuts({ '?': show });
  return (
    <>
      <button type="button" class="button quiet keys-button" title="Keyboard shortcuts" onClick={show}>
        <Icon name="keys" />
      </button>
      <dialog ref={dialog} aria-labelledby="keys-title">
        <h2 id="keys-title">Keyboard shortcuts</h2>
        <dl>
          {KEYS.map(([keys, meaning]) => (
            <div key={keys}>
              <dt>
                {keys.split(' ').map((key) => (
                  <kbd key={key}>{key}</kbd>
                ))}
              </dt>
              <dd>{meaning}</dd>
            </div>
          ))}
        </dl>
        <button type="button" class="button" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </dialog>
    </>
  );
}

export function TopBar(props: {
  title: string;
  offersOpen: boolean;
  reader: Reader | undefined;
  controls: SessionControls;
}) {
  const { title, reader, controls } = props;
  return (
    <header class="top-bar">
      <button type="button" class="brand" title="Start again" onClick={controls.close}>
        <span class="logo">
          <Icon name="lines" />
        </span>
        gotestlog
      </button>
      <span class="input-name">{title}</span>
      {props.offersOpen && (
        <FilePicker open={controls.open}>
          <span class="wide-only">Open</span>
        </FilePicker>
      )}
      {reader && <ExportMenu reader={reader} />}
      <KeysButton />
      <ThemeButton />
    </header>
  );
}
