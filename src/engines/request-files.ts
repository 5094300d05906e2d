import fs from 'node:fs';
import path from 'node:path';
import { TemplateFiles } from '../template/source/template-files.js';
import type { TemplateRequest } from './engine.js';

/** Reads files from the request's folders, and from nowhere else. */
export function requestFiles({ folders }: TemplateRequest, encoding?: string): TemplateFiles {
  return new TemplateFiles({ folders, confineTo: folders, encoding });
}

/** The files to watch. A template that includes by a value may come to use any other of its kind. */
export function watchedFiles({ name, folders }: TemplateRequest, read: TemplateFiles, openEnded: boolean): string[] {
  const others = (openEnded ? folders : [])
    .filter((folder) => fs.existsSync(folder))
    .flatMap((folder) =>
      fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => path.resolve(folder, file)),
    )
    .filter((file) => path.extname(file) === path.extname(name));
  return [...new Set([...read.files, ...others])];
}
