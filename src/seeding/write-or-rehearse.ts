import type { Content } from '../content/content.js';
import type { Edit } from '../content/writing/edit.js';

/** Like `Content.write`, except that a dry run is rolled back when its work is done. */
export async function writeOrRehearse<T>(
  content: Content,
  dryRun: boolean,
  work: (edit: Edit) => Promise<T>,
): Promise<T> {
  let rehearsed: { result: T } | undefined;
  try {
    return await content.write(async (edit) => {
      const result = await work(edit);
      if (!dryRun) return result;
      rehearsed = { result };
      throw new Error('A dry run ends by rolling back.');
    });
  } catch (error) {
    if (rehearsed) return rehearsed.result;
    throw error;
  }
}
