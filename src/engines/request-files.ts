import fs from 'node:fs';
import path from 'node:path';
import { TemplateFiles } from '../template/source/template-files.js';
import type { TemplateRequest } from './engine.js';

/** Creates a file reader that is confined to the request's folders. */
export function requestFiles({ folders }: TemplateRequest, encoding?: string): TemplateFiles {
  return new TemplateFiles({ folders, confineTo: folders, encoding });
}

/**
 * Lists the files to watch for changes. If a value names an include, that can be any file with the template's
 * extension, so all of those are watched.
 */
export function watchedFiles({ name, folders }: TemplateRequest, read: TemplateFiles, openEnded: boolean): string[] {
  const others = (openEnded ? folders : [])
    .filter((folder) => fs.existsSync(folder))
    .flatMap((folder) =>
      fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => path.resolve(folder, file)),
    )
    .filter((file) => path.extname(file) === path.extname(name));
  return [...new Set([...read.files, ...others])];
}
