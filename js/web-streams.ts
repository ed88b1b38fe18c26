import { asObjects, ConverterEngine, type ConverterOptions, type Engine, eventPlan, Session } from './core.js';
import type { Input, TestEvent } from './events.js';
import type { ParseOptions } from './read-options.js';

function transformer(engine: Engine<TestEvent[]>): Transformer<Input, TestEvent> & { cancel(): void } {
  const forward = (batches: Iterable<TestEvent[]>, controller: TransformStreamDefaultController<TestEvent>): void => {
    try {
      for (const batch of batches) for (const event of batch) controller.enqueue(event);
    } catch (error) {
      engine.release();
      throw error;
    }
  };
  return {
    transform: (chunk, controller) => forward(engine.write(chunk), controller),
    flush: (controller) => forward(engine.end(), controller),
    cancel: () => engine.release(),
  };
}

/** {@link Converter} as a web stream: chunks in, one event at a time out. */
export class ConverterStream extends TransformStream<Input, TestEvent> {
  constructor(options: ConverterOptions = {}) {
    super(transformer(new ConverterEngine(options, asObjects)));
  }
}

/** {@link LogParser} as a web stream: chunks in, one event at a time out. */
export class LogParserStream extends TransformStream<Input, TestEvent> {
  readonly #session: Session<TestEvent[]>;

  constructor(options: ParseOptions = {}) {
    const session = new Session(options, eventPlan('LogParserStream', asObjects));
    super(transformer(session));
    this.#session = session;
  }

  /** What has been noticed so far, such as a wrapper removed or a limit passed. */
  get notes(): string[] {
    return this.#session.notes;
  }
}
