import { validateHeaderName, validateHeaderValue } from 'node:http';
import { messageOf, PageLookupError } from '../../errors.js';
import type { HandlerResult } from './extensions.js';

/**
 * Refuses a handler's status or header that HTTP cannot carry. This runs before the reply starts, so a 500 can be sent.
 */
export function checkResult(pageId: string, { status = 200, headers = {} }: HandlerResult): void {
  const refuse = (fault: string): never => {
    throw new PageLookupError('TEMPLATE_RUNTIME', `The handler of "${pageId}" returned ${fault}.`);
  };
  if (!Number.isInteger(status) || status < 200 || status > 599) refuse(`the status ${status}: use 200 to 599`);
  for (const [name, value] of Object.entries(headers)) {
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    } catch (error) {
      refuse(`a header that cannot be sent (${messageOf(error)}): percent-encode its text`);
    }
  }
}
