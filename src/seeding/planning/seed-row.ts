import type { Row } from '../../db/tables.js';
import type { Place } from '../../errors.js';

/** The place in a seed file where a row is given. */
export interface Origin {
  readonly file: string;
  readonly line: number;
  /** The places of the columns that are on another line than the row, or in another file. */
  readonly places?: Readonly<Record<string, Place>> | undefined;
}

/** A row as the files give it. */
export interface SeedRow extends Origin {
  readonly row: Row;
  /** For a row of a table's file, its position among that file's rows. */
  readonly index?: number;
  /** The address by which the file names the row's page, if it does not give an id. */
  reference?: string;
}

export function placeOf({ file, line, places }: Origin, column = ''): Place {
  return places && Object.hasOwn(places, column) ? { ...places[column] } : { file, line };
}
