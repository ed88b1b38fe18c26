// Builds www/ into one self-contained page. The package must have been bundled first, since the viewer imports it.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell.mjs';

async function bundle(entry, define = {}) {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    target: 'es2022',
    // In a template the sample log would keep its lines, and the page itself would read as that log.
    supported: { 'template-literal': false },
    alias: { gotestlog: './dist/esm/index.js', 'gotestlog/internal': './dist/esm/core.js' },
    loader: { '.log': 'text' },
    define,
  });
  return outputFiles[0].text.trim();
}

const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** The page travels without the package, so it carries the notices of what is bundled into it. */
function licences() {
  const folders = { gotestlog: '.', Preact: 'node_modules/preact', pako: 'node_modules/pako' };
  const noticeOf = ([name, folder]) => `${name}\n${readFileSync(join(root, folder, 'LICENSE'), 'utf8')}`;
  return Object.entries(folders).map(noticeOf).join('\n');
}

export async function buildViewer(folder) {
  const worker = await bundle('www/worker/main.ts');
  const script = await bundle('www/main.tsx', { WORKER_SOURCE: JSON.stringify(worker) });
  const style = await bundle('www/styles/index.css');
  if (/<!--|<\/script/i.test(script)) throw new Error('The script of the viewer holds text that would end it early.');
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)} 'wasm-unsafe-eval'`,
    `style-src ${hashOf(style)}`,
    'worker-src blob:',
    'img-src data:',
    // js/cli/html.ts opens this to the address of `gotestlog view`.
    "connect-src 'none'",
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
  const icon = `data:image/svg+xml;base64,${readFileSync(join(root, 'www/icon.svg'), 'base64')}`;
  const description = 'Paste or drop a go test log and see what failed and why. The log never leaves your browser.';
  // js/cli/html.ts puts a report after the first line, which must stay exactly as it is, and its summary in
  // place of the noscript element.
  const page = `<!doctype html><meta charset="utf-8">
<html lang="en">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="description" content="${description}">
<title>gotestlog</title>
<link rel="icon" href="${icon}">
<style>${style}</style>
<div id="app"></div>
<noscript>This page needs JavaScript. The command "gotestlog FILE" reads logs and HTML reports in a terminal.</noscript>
<script>${script}</script>
<!--
${licences()}-->
</html>
`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'index.html'), page);
}
