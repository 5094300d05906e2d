/** Whatever could run a script, bring in markup that could, or hide either from this search. */
const SUSPECT = new RegExp(
  [
    /script|\son\w+\s*=|foreignObject|xhtml|<\?xml-stylesheet/,
    /data:(?!image\/(png|jpeg|gif|webp))/,
    /<!ENTITY|<!ATTLIST|&#|encoding\s*=\s*["'](?!utf-8)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);

/**
 * An SVG file that runs no script even on a web server that sends no Content-Security-Policy. A file that might is
 * wrapped in one that shows it as an image, where browsers run none.
 */
export function inertSvg(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  if (!SUSPECT.test(text)) return bytes;
  const root = /<svg\s[^>]*/.exec(text)?.[0] ?? '';
  const value = (name: string): string | undefined =>
    new RegExp(`\\s${name}\\s*=\\s*["']([\\w\\s.,%+-]*)["']`).exec(root)?.[1];
  const size = ['width', 'height', 'viewBox'].map((name) => (value(name) ? ` ${name}="${value(name)}"` : ''));
  const [x = 0, y = 0] = (value('viewBox') ?? '0 0').trim().split(/[\s,]+/);
  const url = `data:image/svg+xml;base64,${bytes.toString('base64')}`;
  const image = `<image x="${x}" y="${y}" width="100%" height="100%" href="${url}"/>`;
  return Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg"${size.join('')}>${image}</svg>\n`);
}
