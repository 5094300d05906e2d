import { ContentError, type Fault } from '../../content/writing/fault.js';
import { messageOf, PageLookupError } from '../../errors.js';
import type { Texts } from '../texts/texts.js';

/** `field` names the field, or the column, that it is shown beside. */
export interface Complaint {
  readonly field?: string;
  readonly message: string;
}

/** Why a form is not saved, in the user's language. With status 200 nothing is wrong: it is just not finished. */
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

/** The broken rules that people meet in the editor, and their texts under `rule`. The others are told in English. */
const TRANSLATED: Readonly<Record<string, RegExp>> = {
  urlTaken: /^Another page already has the URL "(.*)"\.$/s,
  urlInvalid: /^The (?:pageId|path) /,
  tooDeep: /^The lineage /,
  underItself: /^A page cannot be moved under itself/,
  existsAgain: /^A page with this id exists again/,
  nameLength: /^The (?:param|loopName) /,
  noLanguage: /^There is no language "(.*?)"/,
  languageInUse: /^The language ".*" still has/,
  fallbackCycle: /^The fallbacks form a cycle: (.*)\.$/,
};

/** Throws any error after which the form could not be shown again. */
export function refusalOf(error: unknown, texts: Texts): Refusal {
  if (error instanceof Refusal) return error;
  // Such as text too long for a column that we did not make. The cause leaves out the database's address.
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
