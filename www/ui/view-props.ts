import type { Overview } from '../protocol.js';
import type { Reader } from '../state/reader.js';
import type { Route } from '../state/route.js';

/** What each of the four views of a loaded log is given. */
export interface ViewProps {
  reader: Reader;
  overview: Overview;
  route: Route;
}
