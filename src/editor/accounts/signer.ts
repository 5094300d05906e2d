import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { Site } from '../../site/site.js';
import { type EditorDb, editorDb, readingDb } from '../tables.js';

type Purpose = 'form' | 'share';

/**
 * Signs form tokens and shared links with a secret that all nodes read from the database. A signature holds for one purpose.
 * @fastify/csrf-protection is not used: it needs a cookie or session plugin, which a host app may have registered already.
 */
export class Signer {
  private constructor(private readonly secret: string) {}

  /** Makes the secret if there is none. */
  static async open(site: Site): Promise<Signer> {
    const stored = await readSecret(await readingDb(site));
    return new Signer(stored ?? (await site.database.exclusively((queries) => makeSecret(editorDb(queries)))));
  }

  sign(purpose: Purpose, text: string): string {
    return createHmac('sha256', this.secret).update(`${purpose} ${text}`).digest('base64url');
  }

  verify(purpose: Purpose, text: string, signature: string): boolean {
    const [expected, given] = [Buffer.from(this.sign(purpose, text)), Buffer.from(signature)];
    return given.length === expected.length && timingSafeEqual(given, expected);
  }
}

async function readSecret(db: EditorDb): Promise<string | undefined> {
  const row = await db.selectFrom('editor_secrets').select('secret').where('name', '=', 'signing').executeTakeFirst();
  return row?.secret;
}

async function makeSecret(db: EditorDb): Promise<string> {
  // Another node may have made one while this one waited for the lock.
  const stored = await readSecret(db);
  if (stored) return stored;
  const secret = randomBytes(32).toString('base64url');
  await db.insertInto('editor_secrets').values({ name: 'signing', secret }).execute();
  return secret;
}
