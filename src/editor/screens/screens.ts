import type { Screen } from '../requests/visit.js';
import { account, logout } from './account.js';
import { history } from './history/history.js';
import { log, logEntry } from './history/log.js';
import { trash } from './history/trash.js';
import { version } from './history/version.js';
import { deletePage } from './pages/delete-page.js';
import { editPage, previewPage } from './pages/edit-page.js';
import { move } from './pages/move.js';
import { newPage } from './pages/new-page.js';
import { share } from './pages/share.js';
import { tree } from './pages/tree.js';
import { images } from './site/images.js';
import { editLanguage, languages } from './site/languages.js';
import { loop } from './site/loop.js';
import { redirects } from './site/redirects.js';
import { sharedTexts } from './site/shared-texts.js';
import { value } from './site/value.js';

/** The screens that need a logged-in user. */
export const SCREENS: readonly Screen[] = [
  ...[tree, newPage, editPage, previewPage, share, move, deletePage, history, version, trash],
  ...[sharedTexts, value, loop, images, redirects, languages, editLanguage, log, logEntry, account, logout],
];
