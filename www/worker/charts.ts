// The numbers behind the charts.
import type { Package } from 'gotestlog';
import type { Bar, Charts, Selection, Span } from '../protocol.js';
import { type Catalog, longestElapsed, selectionOf } from './catalog.js';

const MOST_SLOW = 200;
/** Of more spans than this, the longest are drawn. */
const MOST_SPANS = 2000;

function bars(packages: Package[], value: (owner: Package) => number | undefined): Bar[] {
  return packages.flatMap((owner) => {
    const measured = value(owner);
    return measured === undefined ? [] : [{ selection: selectionOf(owner), status: owner.status, value: measured }];
  });
}

/** Takes spans in milliseconds since 1970. */
function timeline(spans: Span[]): Span[] {
  const kept = spans.sort((a, b) => b.end - b.resumed - (a.end - a.resumed)).slice(0, MOST_SPANS);
  const origin = Math.min(...kept.map((span) => span.start));
  const seconds = (time: number): number => (time - origin) / 1000;
  return kept
    .sort((a, b) => a.start - b.start || a.selection.test.localeCompare(b.selection.test))
    .map((span) => ({ ...span, start: seconds(span.start), resumed: seconds(span.resumed), end: seconds(span.end) }));
}

export function charts(catalog: Catalog): Charts {
  const { packages } = catalog.report;
  return {
    slowestTests: catalog.index.find({ slowest: true, limit: MOST_SLOW }).tests.map(({ package: position, test }) => ({
      selection: selectionOf(catalog.package(position), test.name),
      status: test.status,
      value: longestElapsed(test.attempts),
    })),
    slowestPackages: bars(packages, (owner) => owner.elapsed || undefined)
      .sort((a, b) => b.value - a.value)
      .slice(0, MOST_SLOW),
    coverage: bars(packages, (owner) => owner.coverage).sort((a, b) => a.value - b.value),
    timeline: timeline(
      packages.flatMap((owner) => {
        const { start, end, status } = owner;
        return start && end && !owner.noTests
          ? [{ selection: selectionOf(owner), status, start, resumed: start, end }]
          : [];
      }),
    ),
  };
}

export function testTimeline(catalog: Catalog, selection: Selection): Span[] {
  const position = catalog.positionOf(selection);
  if (position === undefined) return [];
  const owner = catalog.package(position);
  const spans = catalog.outlines(position).flatMap(({ name, attempts }) =>
    attempts.flatMap(({ status, elapsed, start, end = owner.end }) => {
      if (!start || !end) return [];
      // Go leaves the wait of a parallel test out of its elapsed time.
      const resumed = elapsed === undefined ? start : Math.max(start, end - elapsed * 1000);
      return [{ selection: selectionOf(owner, name), status, start, resumed, end }];
    }),
  );
  return timeline(spans);
}
