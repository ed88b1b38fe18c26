// Packages that the log does not name.
import type { Package } from 'gotestlog';

type Named = Pick<Package, 'name' | 'counts' | 'problems'>;

/** A report marks input that is missing, unreadable or cut short with a package that holds nothing else. */
export function isStandIn({ name, counts, problems }: Named): boolean {
  return name === '' && counts.total === 0 && problems.length > 0 && problems.every(({ kind }) => kind === 'truncated');
}

export function packageLabel(owner: Named): string {
  return owner.name || (isStandIn(owner) ? 'Missing results' : '(unnamed package)');
}
