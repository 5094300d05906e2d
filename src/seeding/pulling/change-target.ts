import fs from 'node:fs';
import path from 'node:path';
import { codeOf } from '../../errors.js';

const MAX_NAME_BYTES = 255;

/**
 * The real path that a change reaches, where `root` is a real path too. A write follows a link, so that the link
 * stays, and a removal takes only the link away. Throws if the path leaves `root`, by its spelling or through a link.
 */
export function resolveTarget(root: string, name: string, isRemoval: boolean): string {
  const file = path.resolve(root, name);
  if (path.isAbsolute(name) || !isInside(root, file)) throw new Error(`it is not a path inside ${root}`);
  const isLink = fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
  const known = isLink && !isRemoval ? file : nearestExisting(path.dirname(file));
  const real = path.join(fs.realpathSync(known), path.relative(known, file));
  if (!isInside(root, real)) throw new Error(`a symbolic link leads it out of ${root}, to ${real}`);
  return real;
}

/** Throws if a file could not be renamed from `staging` to `target`, or from there to `staging`. */
export function checkWritable(target: string, staging: string): void {
  if (target.split(path.sep).some((name) => Buffer.byteLength(name) > MAX_NAME_BYTES)) {
    throw new Error(`a name in it is longer than ${MAX_NAME_BYTES} bytes`);
  }
  const stats = fs.lstatSync(target, { throwIfNoEntry: false });
  if (stats && !stats.isFile() && !stats.isSymbolicLink()) throw new Error('it is a folder or a special file');
  if (stats?.isFile()) fs.accessSync(target, fs.constants.W_OK);
  const folder = nearestExisting(path.dirname(target));
  fs.accessSync(folder, fs.constants.W_OK | fs.constants.X_OK);
  if (fs.statSync(folder).dev !== fs.statSync(staging).dev || crossesMounts(staging, folder)) {
    throw new Error('it is on another disk or mount than the folder above it');
  }
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '' && relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

function nearestExisting(file: string): string {
  return fs.lstatSync(file, { throwIfNoEntry: false }) ? file : nearestExisting(path.dirname(file));
}

/** Two mounts of one disk have the same device number. Linux reports them before it sees that the file is missing. */
function crossesMounts(staging: string, folder: string): boolean {
  try {
    fs.renameSync(path.join(staging, 'missing'), path.join(folder, 'missing'));
    return false;
  } catch (error) {
    return codeOf(error) === 'EXDEV';
  }
}
