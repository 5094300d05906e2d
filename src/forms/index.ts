export type { DateOptions } from './date-options.js';
export { type DateItem, DateTimeMenu } from './date-time-menu.js';
export { type Choice, menu, type OptionGroup, options, popupMenu, type SelectMenu } from './select-menu.js';
