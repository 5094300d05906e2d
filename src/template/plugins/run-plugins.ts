import { messageOf, PageLookupError } from '../../errors.js';
import { checkSourceSize } from '../limits.js';
import { rewrite } from '../source/rewrite.js';
import type { Edit, Source } from '../source/source.js';
import { describeValue, isRecord } from '../values.js';
import type { Plugin } from './plugin.js';

export function runPlugins(source: Source, plugins: readonly Plugin[], notes: Map<string, unknown>): Source {
  return plugins.reduce((current, plugin) => {
    const next = runPlugin(current, plugin, notes);
    checkSourceSize(Buffer.byteLength(next.text), next.file);
    return next;
  }, source);
}

function runPlugin(source: Source, plugin: Plugin, notes: Map<string, unknown>): Source {
  if (!plugin.filter) return source;
  const { text, file } = source;
  const culprit = plugin.name === 'filter' ? 'A filter' : `The plugin ${plugin.name}`;
  let result: unknown;
  try {
    result = plugin.filter(text, { file, notes });
  } catch (cause) {
    throw new PageLookupError('TEMPLATE_RUNTIME', `${culprit} failed: ${messageOf(cause)}`, { file, cause });
  }
  if (typeof result === 'string') return rewrite(source, result);
  if (areEdits(result)) return source.edit(result);
  const message = `${culprit} returned ${describeValue(result)}. It must return the new text, or edits in order.`;
  throw new PageLookupError('TEMPLATE_OPTION', message, { file });
}

function areEdits(value: unknown): value is readonly Edit[] {
  let reached = 0;
  const follows = (edit: unknown): boolean => {
    if (!isRecord(edit) || typeof edit.start !== 'number' || typeof edit.end !== 'number') return false;
    const inOrder = reached <= edit.start && edit.start <= edit.end;
    reached = edit.end;
    return inOrder && typeof edit.text === 'string';
  };
  return Array.isArray(value) && value.every(follows);
}
