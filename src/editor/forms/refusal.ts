import { ContentError, type Fault } from '../../content/writing/fault.js';
import { messageOf, PageLookupError } from '../../errors.js';
import type { Texts } from '../texts/texts.js';

/** One message of a refusal. It is shown beside the field or column that `field` names. */
export interface Complaint {
  readonly field?: string;
  readonly message: string;
}

/** Why a form is not saved, in the user's language. Status 200 means that the form only needs another step. */
export class Refusal extends Error {
  readonly complaints: readonly Complaint[];

  constructor(
    reason: string | readonly Complaint[],
    readonly status = 422,
  ) {
    super('refused');
    this.complaints = typeof reason === 'string' ? [{ message: reason }] : reason;
  }

  get messages(): string[] {
    return [...new Set(this.complaints.map(({ message }) => message))];
  }
}

const COMPLAINTS_SHOWN = 10;

/** Recognises the common content faults, by the key of their text under `rule`. Other faults are shown in English. */
const TRANSLATED: Readonly<Record<string, RegExp>> = {
  urlTaken: /^Another page already has the URL "(.*)"\.$/s,
  urlInvalid: /^The (?:pageId|path) /,
  noMoment: /^The (?:un)?publishAt /i,
  tooDeep: /^The lineage /,
  underItself: /^A page cannot be moved under itself/,
  existsAgain: /^A page with this id exists again/,
  nameLength: /^The (?:param|loopName) /,
  noLanguage: /^There is no language "(.*?)"/,
  languageInUse: /^The language ".*" still has/,
  fallbackCycle: /^The fallbacks form a cycle: (.*)\.$/,
};

/** Turns an error that the user can mend into a refusal. Any other error is thrown again. */
export function refusalOf(error: unknown, texts: Texts): Refusal {
  if (error instanceof Refusal) return error;
  // A text may be too long for an adopted column. Only the cause is shown, as the message has the database's address.
  if (error instanceof PageLookupError && error.code === 'DATABASE_FAILED') {
    return new Refusal(texts.say('problem.database', { reason: messageOf(error.cause) }));
  }
  if (!(error instanceof ContentError)) throw error;
  return new Refusal(error.faults.slice(0, COMPLAINTS_SHOWN).map((fault) => complaintOf(fault, texts)));
}

function complaintOf({ column, message }: Fault, texts: Texts): Complaint {
  for (const [name, pattern] of Object.entries(TRANSLATED)) {
    const match = pattern.exec(message);
    if (match) return { field: column, message: texts.say(`rule.${name}`, { value: match[1] ?? '' }) };
  }
  return { field: column, message };
}
