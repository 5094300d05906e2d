import type { Associate } from '../options/template-options.js';
import type { Params } from './params.js';

/** Fills the parameters that are not set. As in Perl, the last object that has a name supplies its value. */
export function fillFromAssociates(params: Params, associates: readonly Associate[]): void {
  for (const associate of associates.toReversed()) {
    if (hasParam(associate)) {
      for (const name of associate.param()) params.offerIfUnset(name, () => associate.param(name));
    } else {
      const entries = associate instanceof Map ? associate : Object.entries(associate);
      for (const [name, value] of entries) params.offerIfUnset(String(name), () => value);
    }
  }
}

function hasParam(associate: Associate): associate is Extract<Associate, { param(): unknown }> {
  return typeof associate.param === 'function';
}
