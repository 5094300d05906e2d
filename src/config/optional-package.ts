import { codeOf, PageLookupError } from '../errors.js';

/** Awaits the import of an optional peer dependency. If it is missing, the error says how to install it. */
export async function optionalPackage<T>(name: string, purpose: string, imported: Promise<T>): Promise<T> {
  try {
    return await imported;
  } catch (cause) {
    if (codeOf(cause) !== 'ERR_MODULE_NOT_FOUND') throw cause;
    const message = `${purpose} needs the package "${name}". Install it with: npm install ${name}`;
    throw new PageLookupError('PACKAGE_MISSING', message, { cause });
  }
}
