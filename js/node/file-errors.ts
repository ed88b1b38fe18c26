const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is too large',
  EISDIR: 'it is a folder, not a file',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'part of the path is not a folder',
  EPERM: 'permission denied',
  EPIPE: 'its reader has gone',
  EROFS: 'the file system is read-only',
};

/** An error that names the file and the cause in plain words, and keeps the system's `code`. */
export function fileError(verb: 'read' | 'write', path: string, cause: unknown): Error {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  const reason =
    verb === 'write' && code === 'ENOENT' ? 'its folder cannot be made or written' : (CAUSES[code] ?? message);
  return Object.assign(new Error(`gotestlog: cannot ${verb} ${path}: ${reason}`, { cause }), { code });
}
