import assert from 'node:assert/strict';
import { Eta } from 'eta';
import { Template } from '../dist/src/index.js';
import { median } from './load.js';
import { atLeast, number, report } from './report.js';

const rows = Array.from({ length: 100 }, (_, n) => ({
  url: `/items/${n}?a=1&b=2`,
  name: `Item <${n}>`,
  note: 'In stock today',
}));

/** A list of 100 rows with three escaped values each, from parameters to text. */
export function templates() {
  const source =
    '<ul><TMPL_LOOP rows><li><a href="<TMPL_VAR url>"><TMPL_VAR name></a> <TMPL_VAR note></li></TMPL_LOOP></ul>';
  const ours = new Template({ source, defaultEscape: 'html' });
  const eta = new Eta();
  const theirs = eta.compile(
    '<ul><% for (const row of it.rows) { %><li><a href="<%= row.url %>"><%= row.name %></a> <%= row.note %></li><% } %></ul>',
  );
  const renderers = [
    () => {
      ours.clearParams();
      ours.param({ rows });
      return ours.output();
    },
    () => eta.render(theirs, { rows }),
  ];
  assert.equal(renderers[0](), renderers[1]());

  const times = renderers.map(() => []);
  for (let round = 0; round < 21; round++) {
    for (const [index, render] of renderers.entries()) {
      const began = performance.now();
      // Measuring the bytes makes V8 join the pieces of the string, as sending it would.
      for (let run = 0; run < 2000; run++) Buffer.byteLength(render());
      times[index].push((performance.now() - began) / 2);
    }
  }
  const [microseconds, etas] = times.map(median);
  report(
    '100-row list',
    `${number(microseconds, 1)} µs, Eta ${number(etas, 1)} µs`,
    atLeast(etas / microseconds, 1.3, "Eta's speed"),
  );
}
