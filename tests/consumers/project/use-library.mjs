// What every consumer does with the main entry: a report, a format, the converter and a web stream.
export async function useLibrary({ convert, format, LogParserStream, report }) {
  const log = '=== RUN   TestGröße\n--- FAIL: TestGröße (0.00s)\nFAIL\nFAIL\texample.com/cart\t0.1s\n';
  const failed = [];
  const events = new Blob([log]).stream().pipeThrough(new LogParserStream());
  for await (const event of events) if (event.Action === 'fail') failed.push(event.Test ?? event.Package);
  return {
    status: report(log).status,
    junit: format(report(log), 'junit').includes('<failure'),
    converted: convert('PASS\n').at(-1).Action,
    failed,
  };
}
