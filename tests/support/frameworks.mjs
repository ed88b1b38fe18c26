// Real Ginkgo 1 and gocheck, from Debian's packages.
import { delimiter } from 'node:path';
import { ensureFrameworks } from '../../scripts/tools.mjs';

const DEBIAN_GOPATH = ensureFrameworks();

/** The variables with which go finds them, and the packages in this folder's `src`. */
export const withFrameworks = (gopath) => ({ GO111MODULE: 'off', GOPATH: [gopath, DEBIAN_GOPATH].join(delimiter) });
