// `gotestlog view`
import type { Settings } from './settings.js';

export async function viewCommand(_settings: Settings): Promise<number> {
  throw new Error('the viewer is not part of this build');
}
