const [PLUS, SPACE] = [0x2b, 0x20];

/** The fields of a URL-encoded body, in their order. It overwrites `body`. */
export function formPairs(body: Buffer): [name: string, value: string][] {
  // Node's parser joins one string for each plus sign, which takes seconds for some megabytes of them.
  for (let at = 0; at < body.length; at++) if (body[at] === PLUS) body[at] = SPACE;
  // Without the `&`, a question mark that starts the first name would be dropped.
  return [...new URLSearchParams(`&${body}`)];
}

/** The fields by name, for a page's handler. A name that is repeated has a list of values. */
export function formRecord(body: Buffer): Record<string, string | string[]> {
  const fields: Record<string, string | string[]> = Object.create(null);
  for (const [name, value] of formPairs(body)) {
    const earlier = fields[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else fields[name] = earlier === undefined ? value : [earlier, value];
  }
  return fields;
}
