import type { MaybePromise } from './maybe-promise.js';

const MAX_BYTES = 32 * 1024 * 1024;
const ENTRY_BYTES = 300;

/** A step on the way to a value. Keys are walked part by part, since joining them would cost more than the look-up. */
class Node {
  value: unknown;
  isKnown = false;
  children: Map<unknown, Node> | undefined;
}

/** What many pages share, kept until the database changes. When it is full, it starts afresh. */
export class Memo {
  private root = new Node();
  private bytes = 0;

  /** A promise until `load` is done, then the value itself. A failure is not kept. */
  get<T>(key: readonly unknown[], load: () => Promise<T>, bytes?: (value: T) => number): MaybePromise<T> {
    if (this.bytes > MAX_BYTES) [this.root, this.bytes] = [new Node(), 0];
    let node = this.root;
    for (const part of key) node = node.children?.get(part) ?? this.add(node, part);
    if (!node.isKnown) this.fill(node, load(), bytes);
    return node.value as MaybePromise<T>;
  }

  private add(parent: Node, part: unknown): Node {
    const node = new Node();
    parent.children ??= new Map();
    parent.children.set(part, node);
    this.bytes += ENTRY_BYTES + 2 * String(part).length;
    return node;
  }

  private fill<T>(node: Node, loading: Promise<T>, bytes: ((value: T) => number) | undefined): void {
    node.value = loading;
    node.isKnown = true;
    loading.then(
      (value) => {
        const size = bytes?.(value) ?? 0;
        node.value = value;
        // What would fill it alone is not kept, and does not drive out the rest.
        if (size > MAX_BYTES / 2) [node.value, node.isKnown] = [undefined, false];
        else this.bytes += size;
      },
      () => (node.isKnown = false),
    );
  }
}

/** Roughly the memory that these rows take once they are arranged for use. */
export function bytesOf(rows: readonly object[]): number {
  let bytes = 0;
  for (const row of rows) {
    bytes += 200;
    for (const value of Object.values(row)) if (typeof value === 'string') bytes += 2 * value.length;
  }
  return bytes;
}
