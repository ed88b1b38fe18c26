// Runs each install line of the docs, as it is written, with each version of npm.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ensureNode, ensureNpm, NODE_VERSIONS, NPM_VERSIONS } from '../../scripts/runtimes.mjs';
import { freshClone } from '../support/clone.mjs';
import { mustExec, root, scratch } from '../support/run.mjs';

const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)];
const text = pages
  .filter((page) => page.endsWith('.md'))
  .map((page) => readFileSync(join(root, page), 'utf8'))
  .join('');
// A line may stand in YAML or Groovy, and have a comment after it.
const lines = new Set(text.match(/(npm pack && )?npm install (--global|-g) [^\n#'`]*[^\s#'`]/g));

test('the docs install from git and from a tarball, and never by a name that is not ours', () => {
  assert.ok([/git\+/, /\.tgz/].every((way) => [...lines].some((line) => way.test(line))));
  assert.doesNotMatch(text, /(npx|bunx|npm (i|install|exec))( -\S+)* gotestlog\b/);
});

for (const version of NPM_VERSIONS) {
  for (const line of lines) {
    test(`npm ${version}: ${line}`, () => {
      const [tools, prefix, clone] = [scratch(), scratch(), freshClone()];
      symlinkSync(ensureNode(NODE_VERSIONS.at(-1)), join(tools, 'node'));
      symlinkSync(ensureNpm(version), join(tools, 'npm'));
      // Under `npm run`, these would lead back to the outer npm.
      const outer = { npm_execpath: undefined, npm_node_execpath: undefined, npm_config_globalconfig: undefined };
      const PATH = `${tools}:${prefix}/bin:/usr/bin:/bin`;
      const env = {
        ...outer,
        PATH,
        npm_config_prefix: prefix,
        npm_config_global_prefix: undefined,
        REPO: `file://${clone}`,
      };
      assert.equal(mustExec('npm', ['--version'], { env }).trim(), version);
      mustExec('sh', ['-c', line], { cwd: line.includes('$REPO') ? scratch() : clone, env });
      rmSync(clone, { recursive: true });
      const use = (command, args) => mustExec(join(prefix, 'bin', command), args, { env, input: 'PASS\n' });
      assert.match(use('gotestlog', ['--format', 'html']), /"status":"pass"/);
      assert.match(use('test2json', []), /"Action":"pass"/);
    });
  }
}
