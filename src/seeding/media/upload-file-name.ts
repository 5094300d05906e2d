import path from 'node:path';
import { portableName } from '../../content/media/check-upload.js';
import type { StoredUpload } from '../../content/uploads.js';

/** What an upload is called in `seeds/uploads/`: `HASH.jpg`, or `HASH-Price list.pdf` if it has a name for downloads. */
export function uploadFileName({ name, filename }: StoredUpload): string {
  const { name: hash, ext } = path.parse(name);
  return filename ? `${hash}-${portableName(filename, ext.slice(1))}` : name;
}

/** The name in the library that a file of `seeds/uploads/` claims, and its name for downloads. */
export function readUploadFileName(file: string): { name: string; filename: string | undefined } {
  const base = path.basename(file);
  const [, hash, filename] = /^([\da-f]{32})(?:-(.+)|\.\w+)$/s.exec(base) ?? [];
  return hash ? { name: hash + path.extname(base), filename } : { name: base, filename: base };
}
