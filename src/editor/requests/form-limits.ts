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
 * The limits for a browser with a live or expired session. A file over its own limit is still read to its end, so that
 * the text around it is kept. That is why the request may be so much larger than the text.
 */
export const EDITOR_LIMITS: FormLimits = { requestBytes: 100 * MB, textBytes: 4 * MB, fields: 50_000 };

/** The limits for a browser with no session. They still let an editor who has lost the cookie get a long page back. */
export const STRANGER_LIMITS: FormLimits = { requestBytes: 256 * KB, textBytes: 256 * KB, fields: 1000 };

/** The reply to a browser with no session may be this much larger than its request. */
export const PAGE_BYTES = 16 * KB;

/** Widens limits for the login form, which may carry a whole other form, with prefixed names, beside its own fields. */
export function forLogin({ requestBytes, textBytes, fields }: FormLimits): FormLimits {
  return { requestBytes: 1.5 * requestBytes, textBytes: 1.5 * textBytes, fields: fields + 10 };
}
