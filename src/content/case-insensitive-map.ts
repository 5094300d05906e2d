/** A map whose keys match in any case. Where two keys differ only in case, the exact one wins. */
export class CaseInsensitiveMap<T> {
  private readonly exact = new Map<string, T>();
  private readonly anyCase = new Map<string, T>();

  set(name: string, value: T): T {
    this.exact.set(name, value);
    this.anyCase.set(name.toLowerCase(), value);
    return value;
  }

  keys(): string[] {
    return [...this.exact.keys()];
  }

  get(name: string, caseSensitive: boolean): T | undefined {
    const found = this.exact.get(name);
    return found !== undefined || caseSensitive ? found : this.anyCase.get(name.toLowerCase());
  }
}
