// The choice of what several files are to each other.
import type { Job, Reading } from '../protocol.js';
import { oldestFirst } from '../state/inputs.js';

const LIKELY_BASELINE = /(?<![a-z])(base(line)?|main|master|before|old)(?![a-z])/i;

export function ReadingBar({ job, open }: { job: Job; open(job: Job): void }) {
  const { inputs, reading = { as: 'shards' } } = job;
  const sorted = oldestFirst(inputs);
  const baseline = Math.max(
    sorted.findIndex(({ name }) => LIKELY_BASELINE.test(name)),
    0,
  );
  const choices: [label: string, reading: Reading][] = [
    ['Shards', { as: 'shards' }],
    ['Baseline and current', { as: 'comparison', baseline }],
    ['History', { as: 'history' }],
  ];
  return (
    <section class="reading-bar" aria-labelledby="reading-title">
      <span id="reading-title" class="wide-only">
        Read as
      </span>
      {choices.map(([label, choice]) => (
        <button
          key={label}
          type="button"
          class="button"
          aria-pressed={choice.as === reading.as}
          onClick={() => choice.as !== reading.as && open({ ...job, inputs: sorted, reading: choice })}
        >
          {label}
        </button>
      ))}
      {reading.as === 'comparison' && (
        <label>
          Baseline
          <select
            class="button"
            value={reading.baseline}
            onChange={(event) => open({ ...job, reading: { ...reading, baseline: Number(event.currentTarget.value) } })}
          >
            {inputs.map(({ name }, at) => (
              <option key={at} value={at}>
                {name}
              </option>
            ))}
          </select>
        </label>
      )}
    </section>
  );
}
