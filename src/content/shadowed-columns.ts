/** A site's own column in `pages` may have the name of one in `structure`. Ours is then selected under this alias. */
export const SHADOWED: Readonly<Record<string, string>> = {
  template: 'structure_template',
  changefreq: 'structure_changefreq',
  lineage: 'structure_lineage',
  rank: 'structure_rank',
};
