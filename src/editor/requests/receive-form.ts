import type { FastifyRequest } from 'fastify';
import { Refusal } from '../forms/refusal.js';
import { EDITOR_LIMITS, forLogin, STRANGER_LIMITS } from './form-limits.js';
import { readForm, type SentForm } from './read-form.js';
import type { Guest } from './visit.js';

/** Reads the request's form within the limits that hold for this guest, or throws a `Refusal`. */
export async function receiveForm(request: FastifyRequest, guest: Guest): Promise<SentForm> {
  const own = guest.isStranger ? STRANGER_LIMITS : EDITOR_LIMITS;
  const limits = guest.path === 'login' ? forLogin(own) : own;
  const form = await readForm(request, { ...limits, fileBytes: maxFileBytes(guest) });
  if (form === 'too large') throw tooLarge(guest);
  if (form === 'unreadable') throw new Refusal(guest.texts.say('problem.unreadable'), 400);
  return form;
}

export function maxFileBytes({ config, site }: Guest): number {
  return config.maxUploadBytes ?? site.config.media.maxBytes;
}

/** Returns the refusal with status 413, whose message names the limits that apply to this guest. */
export function tooLarge({ texts, isStranger }: Guest): Refusal {
  const { textBytes, requestBytes, fields } = isStranger ? STRANGER_LIMITS : EDITOR_LIMITS;
  const message = isStranger
    ? texts.say('problem.tooLargeLoggedOut', { size: requestBytes / 1024, fields })
    : texts.say('problem.tooLarge', { text: textBytes / 1024 ** 2, size: requestBytes / 1024 ** 2, fields });
  return new Refusal(message, 413);
}
