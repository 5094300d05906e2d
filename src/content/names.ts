/** Names that match in any case, unless two differ in nothing else. */
export class Names<T> {
  private readonly exact = new Map<string, T>();
  private readonly anyCase = new Map<string, T>();

  set(name: string, value: T): T {
    this.exact.set(name, value);
    this.anyCase.set(name.toLowerCase(), value);
    return value;
  }

  get(name: string, caseSensitive: boolean): T | undefined {
    const found = this.exact.get(name);
    return found !== undefined || caseSensitive ? found : this.anyCase.get(name.toLowerCase());
  }
}
