/** Windows takes these for devices in every folder, also with an extension. */
const DEVICE = /(?:^|\/)(con|prn|aux|nul|(?:com|lpt)[1-9¹²³]|conin\$|conout\$) *(?:[./]|$)/i;

/** Why Windows cannot have a file at this path, if it cannot. */
export function windowsFault(path: string): string | undefined {
  const device = DEVICE.exec(path)?.[1];
  if (device) return `Windows reserves the name "${device}"`;
  const character = /[<>:"|?*]|[^ -\u{10ffff}]/u.exec(path)?.[0];
  if (character) return `Windows allows no ${JSON.stringify(character)} in a name`;
  return /[. ](\/|$)/.test(path) ? 'Windows allows no dot or space at the end of a name' : undefined;
}
