export { type ErrorCode, PageLookupError } from './errors.js';
