const KB = 1024;
const MB = 1024 * KB;

export interface FormLimits {
  /** The whole body as it is sent, with its encoding and its file. */
  readonly requestBytes: number;
  /** The names and values of all fields together. */
  readonly textBytes: number;
  readonly fields: number;
}

/**
 * For a browser with a session, live or run out. A file over its own limit is still read to its end, so that the text
 * around it is kept, which is why the request may be so much larger than the text.
 */
export const EDITOR_LIMITS: FormLimits = { requestBytes: 100 * MB, textBytes: 4 * MB, fields: 50_000 };

/** For anyone else. It still lets an editor who has lost the cookie get a long page back. */
export const STRANGER_LIMITS: FormLimits = { requestBytes: 256 * KB, textBytes: 256 * KB, fields: 1000 };

/** How much larger than their request the reply to a stranger may be. */
export const PAGE_BYTES = 16 * KB;

/** The login form may carry a whole other form, with longer names and beside its own fields. */
export function forLogin({ requestBytes, textBytes, fields }: FormLimits): FormLimits {
  return { requestBytes: 1.5 * requestBytes, textBytes: 1.5 * textBytes, fields: fields + 10 };
}
