const HOUR = 3600;
const DAY = 24 * HOUR;

/** The values of `changefreq`, and for how many seconds each lets a browser keep a page. */
export const LIFETIMES: ReadonlyMap<string, number> = new Map([
  ['always', -DAY],
  ['hourly', HOUR],
  ['daily', DAY],
  ['weekly', 7 * DAY],
  ['monthly', 30 * DAY],
  ['yearly', 365 * DAY],
  ['never', 1095 * DAY],
]);
