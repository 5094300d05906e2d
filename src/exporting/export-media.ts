import { joinChunks } from '../content/media/chunks.js';
import { uploadPath, uploadPathsIn } from '../content/media/upload-path.js';
import { listUploads } from '../content/uploads.js';
import type { Queries } from '../db/queries.js';
import { kindOfStored } from '../media/file-kinds.js';
import { inertSvg } from '../media/inert-svg.js';
import type { Site } from '../site/site.js';

/**
 * The part of the library that an export holds. That is what the exported pages mention, and every uploaded raster
 * image, since a style sheet or another site may show one.
 */
export class ExportedMedia {
  private readonly mentioned = new Set<string>();

  constructor(
    private readonly site: Site,
    private readonly queries: Queries,
  ) {}

  /** Call it with everything that is exported, before `paths`. */
  notice(content: string | Buffer): void {
    if (content.includes('uploads/')) for (const path of uploadPathsIn(String(content))) this.mentioned.add(path);
  }

  async paths(): Promise<Set<string>> {
    const uploads = (await listUploads(this.queries)).filter(
      ({ name, uploaded }) => uploaded && kindOfStored(name)?.group === 'raster',
    );
    return new Set([...uploads.map(({ name }) => uploadPath(name)), ...this.mentioned]);
  }

  /** The bytes at a path, or nothing if a page mentions a file that is not there. */
  async bytes(path: string): Promise<Buffer | undefined> {
    const file = await this.site.media.find(this.queries, path);
    if (!file) return undefined;
    const { size, chunk } = await file.open();
    const bytes = await joinChunks(size, chunk);
    return file.kind.group === 'svg' ? inertSvg(bytes) : bytes;
  }
}
