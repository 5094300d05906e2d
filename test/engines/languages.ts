// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are Texthon's placeholders.
import path from 'node:path';
import { expect } from 'vitest';
import { folder } from '../support/folder.js';

const quoted = (args) => args.map((arg) => (typeof arg === 'string' ? `'${arg}'` : (arg.name ?? arg))).join(', ');
const call = (object, method, args) => `${object}.${method}(${quoted(args)})`;
const liquidCall = (object, method, args) => `${object} | call: ${quoted([method, ...args])}`;

/** The same constructs, written in each template language. An argument `{ name }` is a parameter. `file` wraps a file's text. */
export const LANGUAGES = [
  {
    name: 'html-template',
    extension: '.tmpl',
    file: (text) => text,
    print: (name) => `<TMPL_VAR ${name}>`,
    raw: (name) => `<TMPL_VAR ${name} ESCAPE=NONE>`,
    call: (object, method, ...args) => `<TMPL_VAR NAME="${call(object, method, args)}">`,
    each: (list, field) => `<TMPL_LOOP ${list}><TMPL_VAR this.${field}>;</TMPL_LOOP>`,
    eachOf: (object, method, args, field) =>
      `<TMPL_LOOP NAME="${call(object, method, args)}"><TMPL_VAR this.${field}>;</TMPL_LOOP>`,
    including: (name) => `<TMPL_INCLUDE NAME="${name}">`,
    unclosed: '<TMPL_IF a>',
  },
  {
    name: 'ezt',
    extension: '.ezt',
    file: (text) => text,
    print: (name) => `[${name}]`,
    raw: (name) => `[format "raw"][${name}][end]`,
    call: (object, method, ...args) => `[${call(object, method, args)}]`,
    each: (list, field) => `[for ${list}][${list}.${field}];[end]`,
    eachOf: (object, method, args, field) => `[for ${call(object, method, args)}][${object}.${method}.${field}];[end]`,
    including: (name) => `[include "${name}"]`,
    unclosed: '[if-any a]',
  },
  {
    name: 'texthon',
    extension: '.texthon',
    file: (text) => `#template main\n${text}$>\n#end template\n`,
    print: (name) => `\${${name}}`,
    raw: (name) => `\${_utils.raw(${name})}`,
    call: (object, method, ...args) => `\${${call(object, method, args)}}`,
    each: (list, field) => `$>\n#{ for (const item of ${list})\n\${item.${field}};$>\n#}\n`,
    eachOf: (object, method, args, field) =>
      `$>\n#{ for (const { ${field} } of ${call(object, method, args)})\n$${field};$>\n#}\n`,
    including: (name) => `#load "${name}" as part\n#template main\n\${part.main()}$>\n#end template\n`,
    unclosed: '#{ if (a)\n',
  },
  {
    name: 'liquid',
    extension: '.liquid',
    file: (text) => text,
    print: (name) => `{{ ${name} }}`,
    raw: (name) => `{{ ${name} | raw }}`,
    call: (object, method, ...args) => `{{ ${liquidCall(object, method, args)} }}`,
    each: (list, field) => `{% for item in ${list} %}{{ item.${field} }};{% endfor %}`,
    eachOf: (object, method, args, field) =>
      `{% assign items = ${liquidCall(object, method, args)} %}{% for item in items %}{{ item.${field} }};{% endfor %}`,
    including: (name) => `{% render '${name}' %}`,
    unclosed: '{% if a %}',
  },
];

/** Returns functions that run `engine` on the file `page<extension>` of a fresh folder. */
export function workbench(engine, extension) {
  const load = async (source, { files = {}, escaped = false, native = {} } = {}) => {
    const dir = folder({ [`page${extension}`]: source, ...files });
    return engine.load({ name: `page${extension}`, folders: [dir], escape: escaped, native });
  };
  const create = async (source, values = {}, options = {}) => {
    const template = (await load(source, options)).create();
    template.param(values);
    return template;
  };
  const render = async (source, values = {}, options = {}) => (await create(source, values, options)).render();
  /** Returns the error that rendering throws, as `CODE file:line:column` and its message. */
  const failure = async (source, values = {}, options = {}) => {
    const error = await render(source, values, options).catch((thrown) => thrown);
    expect(error).toMatchObject({ name: 'PageLookupError' });
    return {
      at: `${error.code} ${path.basename(error.file ?? '')}:${error.line}:${error.column}`,
      message: error.message,
    };
  };
  return { load, create, render, failure };
}
