import { useEffect, useLayoutEffect } from 'preact/hooks';
import { useUnhandledFailure } from '../state/hooks.js';
import { embeddedJob, usePasteAndDrop } from '../state/inputs.js';
import { ReaderContext } from '../state/reader.js';
import { type Session, type SessionControls, titleOf, useSession } from '../state/session.js';
import { verdictOf } from '../text/verdict.js';
import { HistoryScreen } from './history/history-screen.js';
import { Landing } from './landing.js';
import { Loading } from './loading.js';
import { NoResults } from './no-results.js';
import { ReadingBar } from './reading-bar.js';
import { Results } from './results.js';
import { TopBar } from './top-bar.js';

const hasResults = (session: Session): session is Session & { phase: 'loaded' } =>
  session.phase === 'loaded' && session.overview.packages > 0;

function Screen({ session, controls }: { session: Session; controls: SessionControls }) {
  if (session.phase === 'idle') return <Landing open={controls.open} />;
  if (session.phase === 'loading') {
    return <Loading title={titleOf(session.job)} progress={session.progress} cancel={controls.cancel} />;
  }
  if (session.phase === 'history') return <HistoryScreen reader={session.reader} history={session.history} />;
  if (hasResults(session)) return <Results reader={session.reader} overview={session.overview} />;
  return <NoResults session={session} controls={controls} />;
}

export function App() {
  const [session, controls] = useSession();
  const isDragging = usePasteAndDrop(controls.open);
  const [failure, dismissFailure] = useUnhandledFailure();
  const verdict = hasResults(session)
    ? verdictOf(session.overview).title
    : session.phase === 'history'
      ? 'History'
      : '';
  const title = session.phase === 'idle' ? '' : titleOf(session.job);

  useLayoutEffect(() => {
    const job = embeddedJob();
    if (job) controls.open(job);
  }, []);
  useEffect(() => {
    document.title = [verdict, title, 'gotestlog'].filter(Boolean).join(' · ');
  }, [verdict, title]);

  return (
    <>
      <TopBar
        title={title}
        offersOpen={verdict !== ''}
        reader={hasResults(session) ? session.reader : undefined}
        controls={controls}
      />
      {session.phase !== 'idle' && session.job.inputs.length > 1 && (
        <ReadingBar job={session.job} open={controls.open} />
      )}
      <ReaderContext.Provider value={'reader' in session ? session.reader : undefined}>
        <Screen session={session} controls={controls} />
      </ReaderContext.Provider>
      <p class="visually-hidden" role="status">
        {verdict}
      </p>
      {failure && (
        <div class="toast" role="alert">
          <span>That did not work: {failure}</span>
          <button type="button" class="button" onClick={dismissFailure}>
            Dismiss
          </button>
        </div>
      )}
      {isDragging && <div class="drop-cover">Drop to read</div>}
    </>
  );
}
