// A web extension that gives the editor a read-only workspace. FILES maps each path to its bytes in base64.
const vscode = require('vscode');

const { File, Directory } = vscode.FileType;

function readDirectory({ path }) {
  const prefix = path.replace(/\/?$/, '/');
  const inside = Object.keys(FILES).filter((file) => file.startsWith(prefix));
  const names = new Set(inside.map((file) => file.slice(prefix.length).split('/')[0]));
  return [...names].map((name) => [name, prefix + name in FILES ? File : Directory]);
}

function readFile(uri) {
  if (!(uri.path in FILES)) throw vscode.FileSystemError.FileNotFound(uri);
  return Uint8Array.from(atob(FILES[uri.path]), (character) => character.charCodeAt(0));
}

function stat(uri) {
  const isFolder = readDirectory(uri).length > 0;
  return { type: isFolder ? Directory : File, size: isFolder ? 0 : readFile(uri).length, ctime: 0, mtime: 0 };
}

function refuse(uri) {
  throw vscode.FileSystemError.NoPermissions(uri);
}

exports.activate = () => {
  const events = { onDidChangeFile: new vscode.EventEmitter().event, watch: () => new vscode.Disposable(() => {}) };
  const changes = { createDirectory: refuse, writeFile: refuse, delete: refuse, rename: refuse };
  const provider = { stat, readDirectory, readFile, ...changes, ...events };
  vscode.workspace.registerFileSystemProvider('files', provider, { isReadonly: true, isCaseSensitive: true });
};
