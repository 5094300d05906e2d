/** Programs depend on these codes, so none is ever renamed or removed. `docs/errors.md` explains each. */
export const ERROR_CODES = [
  'CONFIG_INVALID',
  'PACKAGE_MISSING',
  'FILE_UNREADABLE',
  'FILE_ENCODING',
  'FILE_EXISTS',
  'LIMIT_EXCEEDED',
  'TEMPLATE_OPTION',
  'TEMPLATE_NOT_FOUND',
  'TEMPLATE_FORBIDDEN',
  'TEMPLATE_SYNTAX',
  'TEMPLATE_PARAM',
  'TEMPLATE_ASYNC',
  'TEMPLATE_RUNTIME',
  'COMPONENT_CYCLE',
  'FORM_INVALID',
  'DATABASE_UNAVAILABLE',
  'DATABASE_FAILED',
  'DATABASE_SCHEMA',
  'DATABASE_TOO_NEW',
  'MIGRATION_REFUSED',
  'BACKUP_INVALID',
  'CONTENT_INVALID',
  'SEED_INVALID',
  'SEED_CONFLICT',
  'SEARCH_REFUSED',
  'SEARCH_UNAVAILABLE',
  'USER_INVALID',
  'LISTEN_FAILED',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** Where in a file something is. Lines and columns count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
}

export interface ErrorDetails extends Place {
  /** Lines printed under the message, such as the source line with a caret. */
  readonly excerpt?: string;
  readonly cause?: unknown;
}

/** Every error that pagelookup raises. Its message is complete as it stands: place, cause and what to do. */
export class PageLookupError extends Error {
  override readonly name: string = 'PageLookupError';
  readonly code: ErrorCode;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    const { excerpt, cause } = details;
    super(located(details, message) + (excerpt ? `\n${excerpt}` : ''), cause === undefined ? undefined : { cause });
    this.code = code;
    this.file = details.file;
    this.line = details.line;
    this.column = details.column;
  }
}

/** `file:line:column`, as far as it is known. Editors and terminals link this form. */
export function formatPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

export function located(place: Place, message: string): string {
  const where = formatPlace(place);
  return where ? `${where}: ${message}` : message;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of an error from Node, a driver or pagelookup. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
