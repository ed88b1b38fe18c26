import { asObjects, ConverterEngine, type ConverterOptions, type Engine } from './core.js';
import type { Input, TestEvent } from './events.js';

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
