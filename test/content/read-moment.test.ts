import { expect, test } from 'vitest';
import { readMoment } from '../../src/content/scheduling/read-moment.js';

test.each([
  ['2030-04-30', 'UTC', '2030-04-30T00:00Z'],
  ['2030-04-30', 'Asia/Kathmandu', '2030-04-29T18:15Z'],
  ['2030-04-30 9:00', 'Europe/Berlin', '2030-04-30T07:00Z'],
  ['2030-01-30T09:00:30.250', 'America/St_Johns', '2030-01-30T12:30:30Z'],
  [' 2030-04-30t09:00z ', 'Europe/Berlin', '2030-04-30T09:00Z'],
  ['2030-04-30 09:00:00 -0530', 'Europe/Berlin', '2030-04-30T14:30Z'],
  ['2030-04-30 09:00:00+02', 'UTC', '2030-04-30T07:00Z'],
  ['2030-04-30 09:00 Asia/Tokyo', 'Europe/Berlin', '2030-04-30T00:00Z'],
  // In Berlin the clocks skip this time in March, and show it twice in October.
  ['2030-03-31 02:30', 'Europe/Berlin', '2030-03-31T01:30Z'],
  ['2030-03-31 12:00', 'Europe/Berlin', '2030-03-31T10:00Z'],
  ['2030-10-27 02:30', 'Europe/Berlin', '2030-10-27T00:30Z'],
  ['2030-10-27 03:00', 'Europe/Berlin', '2030-10-27T02:00Z'],
])('"%s" on a site in %s is %s', (text, timeZone, moment) => {
  expect(readMoment(text, timeZone)).toBe(Date.parse(moment));
});

test.each([
  'soon',
  '2030',
  '2030-02-30',
  '03/04/2030',
  '0000-00-00 00:00:00',
  '2030-04-30 25:00',
  '2030-04-30 9:00 pm',
  '2030-04-30 09:00 CST',
  '2030-04-30 09:00 Europe/Atlantis',
  '2030-04-30 09:00 +24:00',
])('"%s" is no moment', (text) => {
  expect(readMoment(text, 'UTC')).toBeUndefined();
});
