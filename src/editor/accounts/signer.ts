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

  /** Reads the secret, and makes one if there is none. A read-only database cannot keep it, so nothing will verify. */
  static async open(site: Site): Promise<Signer> {
    const stored = await readSecret(await readingDb(site));
    if (stored) return new Signer(stored);
    if (site.database.connection.readOnly) return new Signer(newSecret());
    return new Signer(await site.database.exclusively((queries) => storeSecret(editorDb(queries))));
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

function newSecret(): string {
  return randomBytes(32).toString('base64url');
}

async function storeSecret(db: EditorDb): Promise<string> {
  // Another node may have made one while this one waited for the lock.
  const stored = await readSecret(db);
  if (stored) return stored;
  const secret = newSecret();
  await db.insertInto('editor_secrets').values({ name: 'signing', secret }).execute();
  return secret;
}
