import { parse } from 'acorn';
import { PageLookupError } from '../../../errors.js';
import type { Steps } from '../../steps.js';
import type { Script } from '../parse/script.js';
import { invalidScript } from '../parse/text-line.js';
import type { Frame } from '../render/frame.js';
import { Rewriter } from './rewriter.js';

/** The compiled code of a template function or an attribute. */
export interface Code extends Pick<Rewriter, 'freeNames' | 'keywords'> {
  readonly script: Script;
  run(frame: Frame): Steps<unknown>;
}

export function compile(script: Script): Code {
  const rewriter = new Rewriter(script);
  try {
    const program = parse(script.code, {
      ecmaVersion: 'latest',
      sourceType: 'module',
      allowReturnOutsideFunction: true,
      preserveParens: true,
    });
    const run = new Function(`'use strict'; return function* (_$) {${rewriter.rewrite(program)}\n}`)();
    return { script, run, freeNames: rewriter.freeNames, keywords: rewriter.keywords };
  } catch (error) {
    if (error instanceof PageLookupError) throw error;
    throw invalidScript(script.locationAt(Object(error).pos ?? -1), error);
  }
}
