import { format, init, LogParserStream, type Report, ReportBuilder, report, type TestEvent } from 'gotestlog';
import compiled from 'gotestlog/gotestlog.wasm';

export const status: Report['status'] = report('').status;
export const events: ReadableStream<TestEvent> = new LogParserStream().readable;
export const start = (): void => init(compiled);

export function outputOf(event: TestEvent): string {
  // @ts-expect-error Only some actions have it.
  event.Output;
  return event.Action === 'output' ? event.Output : '';
}

export function junit(): string {
  using builder = new ReportBuilder({ keep: 'all' });
  // @ts-expect-error There is no such format.
  format(builder.snapshot(), 'tap');
  return format(builder.end(), 'junit');
}
