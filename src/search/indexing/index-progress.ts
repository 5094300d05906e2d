/** Both numbers count rows of the queue, which has one for each change of a page. */
export interface IndexProgress {
  readonly done: number;
  readonly total: number;
}

export function formatIndexProgress({ done, total }: IndexProgress): string {
  return `Indexed ${done.toLocaleString('en')} of ${total.toLocaleString('en')} changed pages for search`;
}
