// The package as users get it.
import { join } from 'node:path';
import { mustExec, root, scratch } from './run.mjs';

let tarball;

/** Packs dist/ as it stands, which `npm test` has just built. */
export function packedTarball() {
  if (!tarball) {
    const folder = scratch();
    const [{ filename }] = JSON.parse(
      mustExec('npm', ['pack', '--json', '--ignore-scripts', '--pack-destination', folder], { cwd: root }),
    );
    tarball = join(folder, filename);
  }
  return tarball;
}

/** A new project outside the checkout, with these files and the tarball installed. */
export function projectWithPackage(files = {}) {
  const folder = scratch({ 'package.json': '{ "private": true }', ...files });
  mustExec('npm', ['install', '--no-audit', '--no-fund', '--offline', packedTarball()], { cwd: folder });
  return folder;
}
