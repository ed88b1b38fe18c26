// Packages that the log does not name.
import type { Package } from 'gotestlog';

/** A report marks input that is missing, unreadable or cut short with a package that holds nothing else. */
export function isStandIn({ name, counts, problems }: Package): boolean {
  return name === '' && counts.total === 0 && problems.length > 0 && problems.every(({ kind }) => kind === 'truncated');
}
