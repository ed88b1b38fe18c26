name: gotestlog
description: Runs Go tests or reads their log, and says what failed and why in annotations and the job summary.
branding:
  icon: check-circle
  color: blue

inputs:
  args:
    description: The arguments for go test. This is the default way to run, with ./... if none of args, command and files is given.
  command:
    description: A bash script that runs Go tests, such as "make test". The step fails if it exits with an error.
  files:
    description: Logs or stored reports to read, one path or glob a line.
  options:
    description: Options for gotestlog, such as "--rerun 2 --out junit=report.xml".
  working-directory:
    description: The folder to work in.
    default: .

outputs:
  status:
    description: pass, fail, incomplete or empty. It is "error" if there is no report.
    value: ${{ steps.test.outputs.status }}
  total:
    description: The number of tests and subtests.
    value: ${{ steps.test.outputs.total }}
  passed:
    description: How many passed.
    value: ${{ steps.test.outputs.passed }}
  failed:
    description: How many failed. A run can fail with none, as when a build fails.
    value: ${{ steps.test.outputs.failed }}
  skipped:
    description: How many were skipped.
    value: ${{ steps.test.outputs.skipped }}
  incomplete:
    description: How many started and never ended.
    value: ${{ steps.test.outputs.incomplete }}
  flaky:
    description: How many both passed and failed.
    value: ${{ steps.test.outputs.flaky }}
  report:
    description: The path of the report as JSON.
    value: ${{ steps.test.outputs.report }}

runs:
  using: composite
  steps:
    - name: Build gotestlog
      shell: bash
      run: node "$GITHUB_ACTION_PATH/scripts/build.mjs"
    - name: Test
      id: test
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Inputs come through the environment, so that no shell reads them as code. exec lets a cancellation reach Node.
      env:
        GOTESTLOG_ARGS: ${{ inputs.args }}
        GOTESTLOG_COMMAND: ${{ inputs.command }}
        GOTESTLOG_FILES: ${{ inputs.files }}
        GOTESTLOG_OPTIONS: ${{ inputs.options }}
      run: exec node "$GITHUB_ACTION_PATH/action/main.mjs"
