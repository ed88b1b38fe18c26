export const HELP = `Reads go test output and says what failed and why.

Usage:
  gotestlog [options] [FILE...]                    read logs, or stdin
  gotestlog run [options] [-- go test arguments]   run go test and report
  gotestlog view [options] [FILE...]               open the viewer in a browser

A log may be text or JSON, from any CI system, gzip or zip, or a stored report.

Output:
  -f, --format NAME       what goes to stdout: summary (default), events, json, text, junit,
                          github (default under GitHub Actions), markdown, ctrf, bench, json-seq, html
  -o, --out NAME=PATH     also write a format to a file; may be repeated
      --keep failed|all   whose output a report keeps (default: failed)
      --slowest N         list the N slowest tests
      --show-passed       list passed and skipped tests
      --color WHEN        auto (default), always or never
      --coverprofile FILE coverage totals for json-seq
      --junit-max-size SIZE   JUnit's size budget (default: 29MB); 0 lifts it
      --root DIR          the repository that file paths are relative to
      --no-step-summary   do not add Markdown to GitHub's step summary

Exit status:
      --exit-zero         exit 0 even if the run failed or is incomplete
      --fail-on-flaky     exit 1 if a test passed only when run again

Input:
      --package NAME      the name for a package that the log does not name
      --wrapper none      leave CI prefixes and paste marks in place

run:
      --rerun N           run failed tests again, up to N times

view:
      --port N            listen on this loopback port
      --no-open           print the address without opening a browser

Limits (SIZE is like 500KB or 2GiB):
      --max-line SIZE, --max-output SIZE, --max-total-output SIZE, --max-held SIZE,
      --max-unpacked SIZE, --max-attempts N

  -h, --help
      --version

Exits 0 if the run passed, 1 if it failed or is incomplete, and 2 for a wrong call,
an unreadable file, or input with no Go test results.
`;
