import { Refusal, refusalOf } from '../forms/refusal.js';
import { typedTexts } from '../forms/typed-texts.js';
import { SCREENS } from '../screens/screens.js';
import type { Outcome } from './outcome.js';
import type { Guest, Screen, Visit } from './visit.js';

/** Shows the screen at the visit's path, or submits its form. A form that is refused is shown again. */
export async function runScreen(request: Omit<Visit, 'params'>): Promise<Outcome> {
  const found = findScreen(request.path);
  if (!found) throw request.refusal ?? new Refusal(request.texts.say('problem.missing'), 404);
  const { screen, params } = found;
  const visit = { ...request, params };
  if (!visit.typed) return screen.show(visit);
  if (visit.refusal) return showRefused(screen, visit, visit.refusal);
  if (!screen.submit) throw new Refusal(visit.texts.say('problem.method'), 400);
  try {
    return await screen.submit(visit);
  } catch (error) {
    return showRefused(screen, visit, refusalOf(error, visit.texts));
  }
}

export function findScreen(path: string): { screen: Screen; params: Visit['params'] } | undefined {
  for (const screen of SCREENS) {
    const match = new RegExp(`^${screen.path.replace(/:(\w+)/g, '(?<$1>[^/]+)')}$`).exec(path);
    if (match) return { screen, params: match.groups ?? {} };
  }
  return undefined;
}

/** The page for a refusal that has no form to show again. It lists what was typed, so that it can be copied. */
export function problem({ texts, typed }: Guest, refusal: Refusal): Outcome {
  const title = texts.say(refusal.status === 404 ? 'problem.missingTitle' : 'problem.title');
  const values = { typedTexts: typedTexts(typed) };
  return { kind: 'view', view: 'problem', title, status: refusal.status, alerts: refusal.messages, values };
}

async function showRefused(screen: Screen, visit: Visit, refusal: Refusal): Promise<Outcome> {
  const shown = await screen.show({ ...visit, refusal }).catch((error) => {
    if (error instanceof Refusal) return error;
    throw error;
  });
  if (shown instanceof Refusal) return problem(visit, refusal.status === 200 ? shown : refusal);
  if (shown.kind !== 'view') return problem(visit, refusal);
  const { status, messages } = refusal;
  return status === 200 ? { ...shown, notice: messages.join(' ') } : { ...shown, status, alerts: messages };
}
