import fs from 'node:fs';
import path from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { BUILT_IN_ENGINES, DEFAULT_ENGINES } from '../../engines/built-in.js';
import type { TemplateDriver } from '../../engines/engine.js';
import { codeOf, messageOf, PageLookupError } from '../../errors.js';
import { readOptions } from '../../template/options/read-options.js';
import { Template } from '../../template/template.js';
import { describeValue, isRecord } from '../../template/values.js';
import { readJson } from '../../text/read-json.js';

type Options = Readonly<Record<string, unknown>>;

interface Flags {
  readonly params?: string;
  readonly option?: Options;
  readonly site: string;
}

/** Texthon templates run code. They are enabled here, because the user names the file on the command line. */
const ENGINES: Readonly<Record<string, string>> = { ...DEFAULT_ENGINES, '.texthon': 'texthon' };

/** These options may be given more than once. */
const LISTS = ['path', 'plugins', 'confineTo'];

export function define(command: Command): void {
  command
    .argument('<file>', 'a template: .ezt, .liquid or .texthon; any other is read as HTML::Template')
    .option('--params <file>', 'a JSON file with an object of values')
    .option('--option <key=value>', "one of the template's options; may be repeated", addOption)
    .option('--site <dir>', 'also look in this folder and its templates/', '.')
    .action(async (file: string, flags: Flags) => {
      const template = await load(file, flags).catch((error) => {
        if (codeOf(error) === 'TEMPLATE_OPTION') command.error(messageOf(error));
        throw error;
      });
      if (flags.params !== undefined) template.param(readParams(flags.params));
      process.stdout.write(await template.render());
    });
}

async function load(file: string, { option = {}, site }: Flags): Promise<TemplateDriver> {
  const { path: given = [], ...options } = option;
  const ofSite = [site, path.join(site, 'templates')].filter((folder) => fs.existsSync(folder));
  const searched = [...[given].flat().map(String), '.', ...ofSite];
  const name = ENGINES[path.extname(file).toLowerCase()];
  const engine = name === undefined || name === 'html-template' ? undefined : await BUILT_IN_ENGINES[name]?.();
  if (!engine) return new Template(readOptions({ ...options, filename: file, path: searched }));

  const { escape: stated, defaultEscape = stated, ...native } = options;
  const folders = [path.dirname(file), ...searched].map((folder) => path.resolve(folder));
  return (await engine.load({ name: file, folders, escape: isEscaped(defaultEscape), native })).create();
}

function isEscaped(value: unknown = false): boolean {
  const word = String(value).toLowerCase();
  if (/^(?:html|true|1|none|false|0)$/.test(word)) return /^(?:html|true|1)$/.test(word);
  throw new PageLookupError('TEMPLATE_OPTION', `Here "defaultEscape" must be html or none; it is "${value}".`);
}

function addOption(text: string, options: Options = {}): Options {
  const [, written, value] = /^([\w-]+)=(.*)$/s.exec(text) ?? [];
  if (written === undefined || value === undefined)
    throw new InvalidArgumentError('Write it as key=value, such as globalVars=1.');
  const key = written.replace(/[-_]([a-z])/g, (_, letter) => letter.toUpperCase());
  if (LISTS.includes(key)) return { ...options, [key]: [options[key] ?? [], value].flat() };
  if (/^(?:true|false|-?\d+)$/.test(value))
    return { ...options, [key]: /\d/.test(value) ? Number(value) : value === 'true' };
  return { ...options, [key]: value };
}

function readParams(file: string): Options {
  const params = readJson(file, 'TEMPLATE_PARAM');
  if (isRecord(params)) return params;
  const message = `The parameters must be an object, such as { "title": "Hi" }, not ${describeValue(params)}.`;
  throw new PageLookupError('TEMPLATE_PARAM', message, { file });
}
