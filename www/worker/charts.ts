// The numbers behind the charts.
import type { Package, Status } from 'gotestlog';
import type { Bar, Charted, Charts, Selection, Span } from '../protocol.js';
import { type Catalog, longestElapsed, selectionOf } from './catalog.js';

const MOST_SLOW = 200;
/** Of more spans than this, the longest are drawn. */
const MOST_SPANS = 2000;

function charted(catalog: Catalog, owner: Package, status: Status, test = ''): Charted {
  return { selection: selectionOf(owner, test), packageLabel: catalog.label(owner), status };
}

function bars(catalog: Catalog, value: (owner: Package) => number | undefined): Bar[] {
  return catalog.report.packages.flatMap((owner) => {
    const measured = value(owner);
    return measured === undefined ? [] : [{ ...charted(catalog, owner, owner.status), value: measured }];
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
      ...charted(catalog, catalog.package(position), test.status, test.name),
      value: longestElapsed(test.attempts),
    })),
    slowestPackages: bars(catalog, (owner) => owner.elapsed || undefined)
      .sort((a, b) => b.value - a.value)
      .slice(0, MOST_SLOW),
    coverage: bars(catalog, (owner) => owner.coverage).sort((a, b) => a.value - b.value),
    timeline: timeline(
      packages.flatMap((owner) => {
        const { start, end, status } = owner;
        return start && end && !owner.noTests
          ? [{ ...charted(catalog, owner, status), start, resumed: start, end }]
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
      return [{ ...charted(catalog, owner, status, name), start, resumed, end }];
    }),
  );
  return timeline(spans);
}
