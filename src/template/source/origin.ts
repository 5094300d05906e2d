import { PageLookupError } from '../../errors.js';
import { decodeText } from '../../text/decode-text.js';
import { checkSourceSize } from '../limits.js';
import type { CamelCaseOptions } from '../options/template-options.js';
import { Source } from './source.js';
import { readBytes, type TemplateFiles } from './template-files.js';

/** Where the text of a template came from. */
export interface Origin {
  /** The kind of source, as the variable `__type__` prints it. */
  readonly type: 'file' | 'scalarref' | 'arrayref' | 'filehandle';
  /** The file name as the caller gave it. */
  readonly filename?: string;
  readonly source: Source;
}

export function filenameOf({ filename, type, source }: CamelCaseOptions): string | undefined {
  return type === 'filename' && typeof source === 'string' ? source : filename;
}

export function readOrigin(options: CamelCaseOptions, files: TemplateFiles, encoding: string | undefined): Origin {
  const { source, scalarref, arrayref, filehandle } = options;
  const [given, ...others] = [options.filename, source, scalarref, arrayref, filehandle].filter(
    (one) => one !== undefined,
  );
  if (given === undefined || others.length > 0) {
    throw new PageLookupError(
      'TEMPLATE_OPTION',
      'A template needs exactly one of the options "filename" and "source".',
    );
  }
  const filename = filenameOf(options);
  if (filename !== undefined) return { type: 'file', filename, source: files.load(filename) };
  if (typeof given === 'string') return inMemory('scalarref', given);
  if (typeof given === 'object' && 'join' in given) return inMemory('arrayref', given.join(''));
  const bytes = readBytes(typeof given === 'number' ? given : given.fd);
  return inMemory('filehandle', decodeText(bytes, { file: undefined, encoding }));
}

function inMemory(type: Origin['type'], text: string): Origin {
  checkSourceSize(Buffer.byteLength(text), undefined);
  return { type, source: new Source(text) };
}
