export const number = (value, digits = 0) =>
  value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const throughput = ({ rate, p99 }) => `${number(rate)} requests/s, p99 ${number(p99, 1)} ms`;

export const atLeast = (value, least, of) => ({
  text: `${number(value, 2)} × ${of}`,
  goal: `≥ ${least}`,
  met: value >= least,
});

export const under = (value, most, unit, digits = 0) => ({
  text: `${number(value, digits)} ${unit}`,
  goal: `< ${most} ${unit}`,
  met: value < most,
});

/** Prints one row of a Markdown table. */
export function report(what, measured, target) {
  const result = [measured, target?.text].filter(Boolean).join('; ');
  console.log(`| ${what} | ${result} | ${target?.goal ? `${target.goal}${target.met ? '' : ' **missed**'}` : ''} |`);
}
