import { asObjects, ConverterEngine, type ConverterOptions, type Engine, eventPlan, Session } from './core.js';
import type { Input, TestEvent } from './events.js';
import type { ParseOptions } from './read-options.js';

function transformer(engine: Engine<TestEvent[]>): Transformer<Input, TestEvent> {
  const forward = (batches: Iterable<TestEvent[]>, controller: TransformStreamDefaultController<TestEvent>): void => {
    for (const batch of batches) for (const event of batch) controller.enqueue(event);
  };
  return {
    transform: (chunk, controller) => forward(engine.write(chunk), controller),
    flush: (controller) => forward(engine.end(), controller),
  };
}

/**
 * Chromium never calls a transformer's `cancel`. Every early end does error the writable side, but only its writer
 * hears of that, so this keeps the writer and puts a stream of its own in front.
 */
function releaseOnEarlyEnd(stream: TransformStream<Input, TestEvent>, engine: Engine<TestEvent[]>): void {
  const writer = stream.writable.getWriter();
  const front = new WritableStream<Input>({
    start(controller) {
      writer.closed.catch((reason) => {
        controller.error(reason);
        engine.release();
      });
    },
    write: (chunk) => writer.write(chunk),
    close: () => writer.close(),
    abort: (reason) => writer.abort(reason),
  });
  Object.defineProperty(stream, 'writable', { value: front });
}

/** {@link Converter} as a web stream: chunks in, one event at a time out. */
export class ConverterStream extends TransformStream<Input, TestEvent> {
  constructor(options: ConverterOptions = {}) {
    const engine = new ConverterEngine(options, asObjects);
    super(transformer(engine));
    releaseOnEarlyEnd(this, engine);
  }
}

/**
 * {@link LogParser} as a web stream: chunks in, one event at a time out.
 *
 * @example
 * const events = new Blob(['ok  \texample.com/cart\t0.01s\n']).stream().pipeThrough(new LogParserStream());
 * for await (const event of events) console.log(event.Action, event.Package);
 */
export class LogParserStream extends TransformStream<Input, TestEvent> {
  readonly #session: Session<TestEvent[]>;

  constructor(options: ParseOptions = {}) {
    const session = new Session(options, eventPlan('LogParserStream', asObjects));
    super(transformer(session));
    releaseOnEarlyEnd(this, session);
    this.#session = session;
  }

  /** What has been noticed so far, such as a wrapper removed or a limit passed. */
  get notes(): string[] {
    return this.#session.notes;
  }
}
