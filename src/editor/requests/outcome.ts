import type { User } from '../accounts/users.js';

export interface Link {
  readonly url: string;
  readonly label: string;
  readonly current?: boolean;
}

/** A template of `views/`, inside the layout. */
export interface View {
  readonly kind: 'view';
  readonly view: string;
  readonly title: string;
  /** The entry of the main menu that it belongs to. */
  readonly section?: string;
  /** `trail` holds the breadcrumbs, and `tabs` the other screens about the same thing. */
  readonly trail?: readonly Link[];
  readonly tabs?: readonly Link[];
  readonly notice?: string | undefined;
  readonly alerts?: readonly string[];
  readonly values?: Readonly<Record<string, unknown>>;
}

/** The result of a screen. `sendOutcome` turns it into a reply. */
export type Outcome = (
  | View
  | { readonly kind: 'redirect'; readonly location: string }
  /** The stylesheet, or a preview. */
  | { readonly kind: 'document'; readonly type: 'text/css' | 'text/html'; readonly body: string }
) & {
  readonly status?: number;
  /** The browser's key and form token from now on, and who it belongs to. An empty key clears the cookie. */
  readonly browser?: { readonly key: string; readonly token: string; readonly user?: User | undefined };
};

export function redirect(location: string): Outcome {
  return { kind: 'redirect', status: 303, location };
}
