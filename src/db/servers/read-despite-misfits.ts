import type { Outcome } from '../connection.js';
import type { Server, Session } from './server.js';

/**
 * Runs a query whose parameters may be values that their columns cannot hold, such as Japanese text for a Latin-1
 * column. No row has such a value, but the server refuses the comparison. So the query runs again with NULL, which
 * equals nothing, in the place of each one. A failure with any other cause comes up again and is thrown.
 */
export async function readDespiteMisfits(
  server: Server,
  run: Session['run'],
  query: string,
  parameters: readonly unknown[],
): Promise<Outcome> {
  const without = (values: readonly unknown[]): unknown[] =>
    parameters.map((value) => (values.includes(value) ? null : value));
  const isRefused = async (values: readonly unknown[]): Promise<boolean> => {
    try {
      await run(server.parameterCheck(query), values);
      return false;
    } catch (error) {
      if (server.diagnose(error).kind !== 'misfit') throw error;
      return true;
    }
  };

  try {
    return await run(query, parameters);
  } catch (error) {
    if (server.diagnose(error).kind !== 'misfit' || !(await isRefused(parameters))) throw error;
  }
  const suspects = [...new Set(parameters.filter(server.mayMisfit))];
  const misfits: unknown[] = [];
  for (const suspect of suspects) {
    const others = suspects.filter((other) => other !== suspect);
    if (others.length === 0 || (await isRefused(without(others)))) misfits.push(suspect);
  }
  return run(query, without(misfits));
}
