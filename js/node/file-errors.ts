const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EISDIR: 'it is a folder, not a file',
  ENOENT: 'no such file',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of the path is not a folder',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
};

/** An error that names the file and the cause in plain words, and keeps the system's `code`. */
export function fileError(verb: 'read' | 'write', path: string, cause: unknown): Error {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  const reason = verb === 'write' && code === 'ENOENT' ? 'its folder does not exist' : (CAUSES[code] ?? message);
  return Object.assign(new Error(`gotestlog: cannot ${verb} ${path}: ${reason}`, { cause }), { code });
}
