// Go's events, as the commands print them.
export const outputOf = (events) => events.map((event) => event.Output ?? '').join('');
export const eventsOf = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
