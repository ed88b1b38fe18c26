// Small hooks that several views share.
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';

/** The latest answer to a question, which is asked again when `inputs` change. The old answer stays meanwhile. */
export function useAnswer<T>(ask: () => Promise<T> | undefined, inputs: unknown[]): T | undefined {
  const [answer, setAnswer] = useState<T>();
  useLayoutEffect(() => {
    let isWanted = true;
    const asked = ask();
    if (asked) asked.then((value) => isWanted && setAnswer(value));
    else setAnswer(undefined);
    return () => {
      isWanted = false;
    };
  }, inputs);
  return answer;
}

/** Keys that act anywhere but in a field or a dialog. */
export function useShortcuts(actions: Record<string, () => void>): void {
  const latest = useRef(actions);
  latest.current = actions;
  useLayoutEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const action = latest.current[event.key];
      const isTyping = (event.target as Element).closest?.('input:not([type=checkbox]), textarea, select, dialog');
      if (!action || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);
}

/** Why the last question to the worker failed, as when a file has changed on disk. */
export function useUnhandledFailure(): [reason: string, dismiss: () => void] {
  const [reason, setReason] = useState('');
  useEffect(() => {
    const onRejection = (event: PromiseRejectionEvent): void =>
      setReason(event.reason?.message ?? String(event.reason));
    addEventListener('unhandledrejection', onRejection);
    return () => removeEventListener('unhandledrejection', onRejection);
  }, []);
  return [reason, () => setReason('')];
}
