// Real Chromium for tests and benchmarks.
import { chromium } from 'playwright-core';
import { ensureChromium } from '../../scripts/tools.mjs';

export function launchChromium() {
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath: ensureChromium(), args });
}
