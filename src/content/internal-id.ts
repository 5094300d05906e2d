/** An internalId as someone may spell it. Any such text is an exact number. */
export const INTERNAL_ID = /^-?\d{1,15}$/;
