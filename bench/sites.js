import fs from 'node:fs';
import os from 'node:os';
import pg from 'pg';
import { seed } from './servers.js';
import { writeSite } from './workload.js';

const SMALL = 3000;
const LARGE = 300_000;

/** The benchmark's sites, each made when first wanted. With BENCH_DIR they are kept there for the next run. */
export class Sites {
  #home = process.env.BENCH_DIR ?? fs.mkdtempSync(`${os.tmpdir()}/pagelookup-bench-`);
  #cleanUps = process.env.BENCH_DIR ? [] : [() => fs.rmSync(this.#home, { recursive: true })];

  small = () => this.#site('small', SMALL);
  copyOfSmall = () => this.#site('edited', SMALL);
  markdown = () => this.#site('markdown', SMALL, { format: 'markdown' });
  brief = () => this.#site('brief', LARGE, { paragraphs: 1 });
  large = () => this.#site('large', LARGE);

  async postgres() {
    const server = process.env.PAGELOOKUP_TEST_POSTGRES;
    if (!server) return undefined;
    const name = `bench_${process.pid}`;
    const admin = new pg.Pool({ connectionString: server });
    await admin.query(`create database ${name}`);
    this.#cleanUps.push(() => admin.query(`drop database ${name} with (force)`).then(() => admin.end()));
    const site = { ...(await this.small()), database: Object.assign(new URL(server), { pathname: name }).href };
    await seed(site.dir, '--database', site.database);
    return site;
  }

  /** The path of a folder that does not exist yet. */
  folder(name) {
    fs.rmSync(`${this.#home}/${name}`, { recursive: true, force: true });
    return `${this.#home}/${name}`;
  }

  async cleanUp() {
    for (const cleanUp of this.#cleanUps) await cleanUp();
  }

  async #site(name, pages, bodies) {
    const note = `${this.#home}/${name}/seeded.json`;
    if (!fs.existsSync(note)) {
      const dir = this.folder(name);
      await writeSite(dir, pages, bodies);
      fs.writeFileSync(note, JSON.stringify({ dir, pages, seeded: await seed(dir) }));
    }
    return JSON.parse(fs.readFileSync(note, 'utf8'));
  }
}
