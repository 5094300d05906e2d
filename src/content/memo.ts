import type { MaybePromise } from './maybe-promise.js';

const MAX_BYTES = 32 * 1024 * 1024;
const ENTRY_BYTES = 300;

/**
 * The memo is a tree with one level for each part of a key, because joining the parts would be slower than a look-up.
 */
class KeyNode {
  value: unknown;
  isKnown = false;
  children: Map<unknown, KeyNode> | undefined;
}

/** Caches the answers that many pages share, for the life of one snapshot. When it is full, it drops them all. */
export class Memo {
  private root = new KeyNode();
  private bytes = 0;

  /**
   * Returns a promise until `load` is done, and then the value itself. A failure is not cached. `bytes` sizes the
   * value.
   */
  get<T>(key: readonly unknown[], load: () => Promise<T>, bytes?: (value: T) => number): MaybePromise<T> {
    if (this.bytes > MAX_BYTES) [this.root, this.bytes] = [new KeyNode(), 0];
    let node = this.root;
    for (const part of key) node = node.children?.get(part) ?? this.add(node, part);
    if (!node.isKnown) this.fill(node, load(), bytes);
    return node.value as MaybePromise<T>;
  }

  private add(parent: KeyNode, part: unknown): KeyNode {
    const node = new KeyNode();
    parent.children ??= new Map();
    parent.children.set(part, node);
    this.bytes += ENTRY_BYTES + 2 * String(part).length;
    return node;
  }

  private fill<T>(node: KeyNode, loading: Promise<T>, bytes: ((value: T) => number) | undefined): void {
    node.value = loading;
    node.isKnown = true;
    loading.then(
      (value) => {
        const size = bytes?.(value) ?? 0;
        node.value = value;
        // A huge value is not cached, because it would push out all the others.
        if (size > MAX_BYTES / 2) [node.value, node.isKnown] = [undefined, false];
        else this.bytes += size;
      },
      () => (node.isKnown = false),
    );
  }
}

/** Estimates how many bytes of memory these rows take in the memo. */
export function bytesOf(rows: readonly object[]): number {
  let bytes = 0;
  for (const row of rows) {
    bytes += 200;
    for (const value of Object.values(row)) if (typeof value === 'string') bytes += 2 * value.length;
  }
  return bytes;
}
