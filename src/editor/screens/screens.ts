import type { Screen } from '../requests/visit.js';
import { account, logout } from './account.js';
import { deletePage } from './delete-page.js';
import { editPage, previewPage } from './edit-page.js';
import { history } from './history.js';
import { images } from './images.js';
import { editLanguage, languages } from './languages.js';
import { log, logEntry } from './log.js';
import { loop } from './loop.js';
import { move } from './move.js';
import { newPage } from './new-page.js';
import { redirects } from './redirects.js';
import { share } from './share.js';
import { sharedTexts } from './shared-texts.js';
import { trash } from './trash.js';
import { tree } from './tree.js';
import { value } from './value.js';
import { version } from './version.js';

/** All that needs a session. */
export const SCREENS: readonly Screen[] = [
  ...[tree, newPage, editPage, previewPage, share, move, deletePage, history, version, trash],
  ...[sharedTexts, value, loop, images, redirects, languages, editLanguage, log, logEntry, account, logout],
];
