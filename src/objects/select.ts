import { menu, options } from '../forms/select-menu.js';
import { splitAtEquals, writtenOptions } from '../forms/written-options.js';
import { anyName } from '../template/any-name.js';
import type { Html } from '../template/marked-text.js';
import { Member } from '../template/render/member.js';
import { textOf } from '../template/render/printer.js';
import { isPlainObject, isRecord, itemsOf } from '../template/values.js';

/** Select menus, from one object that describes the menu or from arguments that any template language can write. */
export class Select {
  /** `select.menu('size', 's=Small,m=Medium', chosen, 'id=size')` */
  menu(...args: unknown[]): Html {
    const [name, ...rest] = args;
    return menu(isPlainObject(name) ? writtenOptions(args) : { name: textOf(name), ...optionsFromArguments(rest) });
  }

  popupMenu(...args: unknown[]): Html {
    return this.menu(...args);
  }

  /** `select.options(loop.sizes, chosen)` */
  options(...args: unknown[]): Html {
    return options(isPlainObject(args[0]) ? writtenOptions(args) : optionsFromArguments(args));
  }
}

/** Turns the arguments `values, chosen, …options` into the one object that describes a menu. */
function optionsFromArguments([values, ...rest]: readonly unknown[]): Record<string, unknown> {
  const [chosen, ...more] = isPlainObject(rest[0]) ? [undefined, ...rest] : rest;
  if (typeof values !== 'string')
    return { values: itemsOf(values).map(choiceOf), default: chosen, ...writtenOptions(more) };
  return {
    values: commaList(values).map((item) => {
      const [value, label] = splitAtEquals(item, undefined);
      return { value, label };
    }),
    default: typeof chosen === 'string' ? commaList(chosen) : chosen,
    ...writtenOptions(more),
  };
}

function commaList(text: string): string[] {
  return text === '' ? [] : text.split(',').map((item) => item.trim());
}

/** An item of `loop.NAME` cannot list its keys, so each is asked for by name. One with a list `options` is a group. */
function choiceOf(item: unknown): unknown {
  if (!isRecord(item) || !(anyName in item)) return item;
  const [value, label, inside] = ['value', 'label', 'options'].map((name) => new Member(name).of(item));
  return Array.isArray(inside) ? { label, values: inside.map(choiceOf) } : { value, label };
}
