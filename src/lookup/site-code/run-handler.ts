import type { TemplateDriver } from '../../engines/engine.js';
import { codeOf } from '../../errors.js';
import type { Rendering } from '../rendering.js';
import type { Handler, HandlerContext, HandlerResult } from './extensions.js';

export interface HandlerCall {
  readonly templateName: string;
  readonly args?: HandlerContext['args'];
  readonly params?: HandlerContext['params'];
  /** This is called with each template before the handler sees it. */
  readonly prepare?: (template: TemplateDriver) => void;
}

/** Runs a page handler or a component. Unless it redirects, the result has content. */
export async function runHandler(rendering: Rendering, handler: Handler, call: HandlerCall): Promise<HandlerResult> {
  rendering.ran(handler);
  let template: TemplateDriver | undefined;
  let missing: unknown;
  const useTemplate: HandlerContext['useTemplate'] = async (name, options) => {
    template = await rendering.fill(name, options && { options });
    call.prepare?.(template);
    return template;
  };
  // A handler that sends its own content needs no template file.
  await useTemplate(call.templateName).catch((error) => {
    if (codeOf(error) !== 'TEMPLATE_NOT_FOUND') throw error;
    missing = error;
  });

  const context: HandlerContext = {
    ...(await rendering.context()),
    args: call.args ?? [],
    params: call.params ?? {},
    useTemplate,
    get template() {
      if (!template) throw missing;
      return template;
    },
  };
  const returned = await handler(context);
  const result: HandlerResult = typeof returned === 'string' ? { content: returned } : (returned ?? {});
  if (result.redirect !== undefined || result.content !== undefined) return result;
  return { ...result, content: await rendering.output(context.template) };
}
