export { type Choice, menu, type OptionGroup, options, popupMenu, type SelectMenu } from './select-menu.js';
