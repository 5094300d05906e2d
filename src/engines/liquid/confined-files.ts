import path from 'node:path';
import type { LiquidOptions } from 'liquidjs';
import type { TemplateFiles } from '../../template/source/template-files.js';
import { checkedText } from './checked-text.js';

/** This root stands for all the template folders, which `TemplateFiles` searches itself. */
const ROOT = '';

/** Returns the options that make LiquidJS find and read its partials and layouts through `files`. */
export function confinedFiles(files: TemplateFiles): LiquidOptions {
  const readFileSync = (file: string): string => checkedText(files.load(file));
  return {
    root: [ROOT],
    partials: [ROOT],
    layouts: [ROOT],
    fs: {
      sep: path.sep,
      dirname: path.dirname,
      resolve(folder, name, extension) {
        const file = path.extname(name) ? name : name + extension;
        return path.resolve(files.load(folder === ROOT ? file : path.resolve(folder, file)).file ?? file);
      },
      existsSync: () => true,
      exists: async () => true,
      readFileSync,
      readFile: async (file) => readFileSync(file),
    },
  };
}
