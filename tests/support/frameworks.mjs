// Real Ginkgo 1 and gocheck, from Debian's packages.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { installDebianPackages } from '../../scripts/tools.mjs';

const DEBIAN_GOPATH = '/usr/share/gocode';
const LIBRARIES = {
  'github.com/onsi/ginkgo': 'golang-github-onsi-ginkgo-dev',
  'gopkg.in/check.v1': 'golang-gopkg-check.v1-dev',
};
if (Object.keys(LIBRARIES).some((path) => !existsSync(join(DEBIAN_GOPATH, 'src', path)))) {
  installDebianPackages(Object.values(LIBRARIES), 'Ginkgo and gocheck');
}

/** The variables with which go finds them, and the packages in this folder's `src`. */
export const withFrameworks = (gopath) => ({ GO111MODULE: 'off', GOPATH: [gopath, DEBIAN_GOPATH].join(delimiter) });
