/** Matches text that can be an internalId. With at most 15 digits, it converts to a number without rounding. */
export const INTERNAL_ID = /^-?\d{1,15}$/;
