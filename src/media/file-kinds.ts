/** A kind of file that the library takes. */
export interface FileKind {
  readonly extension: string;
  readonly type: string;
  /** Browsers show a `document` no more than they would a ZIP file, so it is sent as a download. */
  readonly group: 'raster' | 'svg' | 'viewable' | 'document';
  /** What the start of such a file looks like, read as Latin-1. */
  readonly start: RegExp;
  /** The name of a part that the file must hold, for formats that share one container. */
  readonly holds?: Buffer | undefined;
}

const START_BYTES = 4096;
const ZIP = /^PK/;
const OLD_OFFICE = /^\xd0\xcf.\xe0\xa1\xb1/;
const OFFICE = 'application/vnd.openxmlformats-officedocument';
const HEIC = /^.{4}ftyp(hei[cxms]|hev[cx]|mif1|msf1)/s;
// Before the first tag there may be a byte order mark, and any number of declarations and comments.
const SVG = /^(\xef\xbb\xbf)?(\s|<\?[^>]*>|<!--((?!-->).)*-->|<!DOCTYPE svg[^>[]*(\[[^\]]*\]\s*)?>)*<svg[\s>/]/s;

function kind(extension: string, type: string, group: FileKind['group'], start: RegExp, holds?: Buffer): FileKind {
  return { extension, type, group, start, holds };
}

function openDocument(extension: string, subtype: string): FileKind {
  const type = `application/vnd.oasis.opendocument.${subtype}`;
  return kind(extension, type, 'document', new RegExp(`^PK.{28}mimetype.{0,64}${type}(?!-)`, 's'));
}

/** The first kind that fits decides. */
const KINDS: readonly FileKind[] = [
  kind('png', 'image/png', 'raster', /^\x89PNG\r\n.\n.{4}IHDR.{17}/s),
  kind('jpg', 'image/jpeg', 'raster', /^\xff\xd8\xff[\xc0-\xfe].{16}/s),
  kind('gif', 'image/gif', 'raster', /^GIF8[79]a.{7}/s),
  kind('webp', 'image/webp', 'raster', /^RIFF.{4}WEBPVP8[ LX].{8}/s),
  kind('avif', 'image/avif', 'raster', /^.{4}ftyp(.{4}){0,8}avi[fs]/s),
  kind('svg', 'image/svg+xml', 'svg', SVG),
  kind('pdf', 'application/pdf', 'viewable', /^(\xef\xbb\xbf)?\s*%PDF-\d/),
  openDocument('odt', 'text'),
  openDocument('ods', 'spreadsheet'),
  openDocument('odp', 'presentation'),
  kind('docx', `${OFFICE}.wordprocessingml.document`, 'document', ZIP, Buffer.from('word/document')),
  kind('pptx', `${OFFICE}.presentationml.presentation`, 'document', ZIP, Buffer.from('ppt/presentation.xml')),
  kind('xlsx', `${OFFICE}.spreadsheetml.sheet`, 'document', ZIP, Buffer.from('xl/workbook.xml')),
  kind('doc', 'application/msword', 'document', OLD_OFFICE, Buffer.from('WordDocument', 'utf16le')),
  kind('ppt', 'application/vnd.ms-powerpoint', 'document', OLD_OFFICE, Buffer.from('PowerPoint Document', 'utf16le')),
  kind('xls', 'application/vnd.ms-excel', 'document', OLD_OFFICE, Buffer.from('Workbook', 'utf16le')),
  kind('mp3', 'audio/mpeg', 'viewable', /^(ID3[^ -\xff]|\xff[\xe2\xe3\xf2\xf3\xfa\xfb])/),
  kind('m4a', 'audio/mp4', 'viewable', /^.{4}ftypM4[AB] /s),
  kind('ogg', 'audio/ogg', 'viewable', /^OggS\0/),
  kind('wav', 'audio/wav', 'viewable', /^RIFF.{4}WAVE/s),
  kind('flac', 'audio/flac', 'viewable', /^fLaC/),
  kind('mp4', 'video/mp4', 'viewable', /^.{4}ftyp(iso[m2-9]|mp4[12]|avc1|dash|M4V |MSNV|XAVC)/s),
  kind('mov', 'video/quicktime', 'viewable', /^.{4}ftypqt {2}/s),
  kind('webm', 'video/webm', 'viewable', /^.\x45\xdf\xa3.{0,60}webm/s),
];

/** The extensions that stored files have. */
export const EXTENSIONS: readonly string[] = KINDS.map(({ extension }) => extension);

const MEDIA_NAME = new RegExp(`\\.(${EXTENSIONS.join('|')}|jpeg|jfif|m4v|oga|opus)$`, 'i');

/** What a file is, by its content alone. */
export function kindOf(bytes: Buffer): FileKind | undefined {
  const text = bytes.toString('latin1', 0, START_BYTES);
  return KINDS.find(({ start, holds }) => start.test(text) && (!holds || bytes.includes(holds)));
}

/** The kind of a stored file, whose extension was chosen by `kindOf`. */
export function kindOfStored(name: string): FileKind | undefined {
  return KINDS.find(({ extension }) => name.endsWith(`.${extension}`));
}

/** Whether a name ends as those of the library's kinds usually do. */
export function isMediaName(name: string): boolean {
  return MEDIA_NAME.test(name);
}

/** Whether a file of no known kind is a photo in the iPhone's format, which browsers and sharp cannot decode. */
export function isHeic(bytes: Buffer): boolean {
  return HEIC.test(bytes.toString('latin1', 0, 12));
}
