import fs from 'node:fs';
import { codeOf } from '../../errors.js';

/** Writes a new file that survives a power failure. It takes the mode of `model` and, if we may give it, the owner. */
export function writeSynced(file: string, content: Buffer | string, model?: fs.Stats): void {
  const descriptor = fs.openSync(file, 'wx', model?.mode);
  try {
    fs.writeFileSync(descriptor, content);
    if (model) {
      ignoring(['EPERM', 'EINVAL', 'ENOTSUP'], () => fs.fchownSync(descriptor, model.uid, model.gid));
      fs.fchmodSync(descriptor, model.mode);
    }
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Makes the names in a folder survive a power failure. Windows and some network disks cannot sync a folder. */
export function syncFolder(folder: string): void {
  ignoring(['ENOENT', 'EPERM', 'EISDIR', 'EINVAL', 'ENOTSUP'], () => {
    const descriptor = fs.openSync(folder, 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

/** Gives `undefined` if the work fails with one of these error codes. */
export function ignoring<T>(codes: readonly string[], work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (codes.includes(codeOf(error) ?? '')) return undefined;
    throw error;
  }
}
