/** Text that is HTML already, such as a rendered body. `defaultEscape` leaves it alone. */
export class Html {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }

  toJSON(): string {
    return this.text;
  }
}

/** Text that a visitor sent. It is escaped exactly once whatever the options say, and never parsed as template. */
export class RequestText {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }

  toJSON(): string {
    return this.text;
  }
}
