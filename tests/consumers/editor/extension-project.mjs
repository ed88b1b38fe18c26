// The example extension as a project of its own, built on the packed package.
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { projectWithPackage } from '../../support/packed.mjs';
import { mustExec, root } from '../../support/run.mjs';
import { installTools } from '../support/install.mjs';

export function buildExtension() {
  installTools('examples/vscode');
  const example = join(root, 'examples/vscode');
  const project = projectWithPackage();
  for (const name of ['package.json', 'tsconfig.json', 'README.md', 'src']) {
    cpSync(join(example, name), join(project, name), { recursive: true });
  }
  for (const path of ['@types', '.bin/esbuild', '.bin/tsc', '.bin/vsce']) {
    symlinkSync(join(example, 'node_modules', path), join(project, 'node_modules', path));
  }
  mustExec('npm', ['run', 'build'], { cwd: project });
  return project;
}
