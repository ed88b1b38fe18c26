import * as gotestlog from 'gotestlog';
import { useLibrary } from './use-library.mjs';

useLibrary(gotestlog).then((result) => postMessage(result));
