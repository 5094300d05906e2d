import type { Guest } from '../requests/visit.js';
import type { LogEntry } from './log.js';

/** Describes a log entry or a version in words: when it was made, by whom, by what action and in which language. */
export function entryView(
  { texts }: Guest,
  entry: Pick<LogEntry, 'at' | 'author' | 'action' | 'lang'>,
): Record<string, string> {
  const { at, author, action, lang } = entry;
  return {
    when: action === 'found' ? texts.say('history.before', { time: texts.time(at) }) : texts.time(at),
    who: author ?? texts.say(action === 'found' ? 'history.outside' : 'log.commandLine'),
    what: texts.find(`action.${action}`) ?? action,
    language: lang === null ? '' : texts.languageName(lang),
  };
}
