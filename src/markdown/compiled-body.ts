import type { FileLink } from './file-link.js';

/** All of a body that depends only on its text. It can be kept for as long as the text stays the same. */
export interface CompiledBody {
  readonly parts: readonly Part[];
  /** In the order of the text. */
  readonly headings: readonly Heading[];
  /** The shortcodes that are shown as typed because they cannot be run. */
  readonly unrun: readonly UnrunShortcode[];
}

/** Finished HTML, or a slot that is filled for each request. */
export type Part = string | BaseSlot | AttributeSlot | FileSlot | ImageSlot | ShortcodeSlot;

/** Stands before a URL that starts at the root. It is filled with the path that the site lives under. */
export interface BaseSlot {
  readonly kind: 'base';
}

/** An attribute that links to a page or holds a shortcode. The strings in its value are text, not HTML. */
export interface AttributeSlot {
  readonly kind: 'attribute';
  readonly name: string;
  readonly value: readonly (string | ShortcodeSlot)[];
}

/** A relative URL that may mean a file beside the page. `written` is its HTML. */
export interface FileSlot {
  readonly kind: 'file';
  readonly link: FileLink;
  readonly written: string;
}

/** Stands after the last attribute of an `<img>` whose `src` is the `FileLink` with this path. */
export interface ImageSlot {
  readonly kind: 'image';
  readonly path: string;
  /** The attributes that the tag has, by name. */
  readonly typed: Readonly<Record<string, string>>;
}

export interface ShortcodeSlot extends ShortcodeCall {
  readonly kind: 'shortcode';
  readonly inner: readonly Part[];
}

export interface ShortcodeCall {
  readonly name: string;
  readonly positional: readonly string[];
  readonly named: Readonly<Record<string, string>>;
  /** What stands between its two tags, as typed. */
  readonly innerSource: string;
}

export interface Heading {
  readonly text: string;
  readonly id: string;
  readonly level: number;
}

export interface UnrunShortcode {
  readonly name: string;
  readonly why: 'unknown' | 'too deep' | 'never opened';
}
