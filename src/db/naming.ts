import {
  IdentifierNode,
  type KyselyPlugin,
  OperationNodeTransformer,
  type PluginTransformQueryArgs,
  type PluginTransformResultArgs,
  type QueryResult,
  type RootOperationNode,
  TableNode,
  type UnknownRow,
} from 'kysely';
import type { Schema } from './schema.js';
import { KNOWN_COLUMNS, type Row } from './tables.js';

/** Lets queries use our names on any database: adds the prefix, and respells columns on the way in and out. */
export class Naming extends OperationNodeTransformer implements KyselyPlugin {
  private readonly stored = new Map<string, string>();
  private readonly ours = new Map<string, string>();

  constructor(private readonly schema: Schema) {
    super();
    for (const name of KNOWN_COLUMNS) {
      this.stored.set(name, schema.storedColumn(name));
      for (const table of ['lang', 'structure', 'pages', 'values', 'loops']) {
        const spelling = schema.column(table, name)?.stored ?? schema.storedColumn(name);
        if (spelling !== name) this.ours.set(spelling, name);
      }
    }
  }

  transformQuery({ node, queryId }: PluginTransformQueryArgs): RootOperationNode {
    return this.transformNode(node, queryId);
  }

  /** Changes nothing: `Queries` renames columns with `ourRow`, because prepared queries bypass plugins. */
  async transformResult({ result }: PluginTransformResultArgs): Promise<QueryResult<UnknownRow>> {
    return result;
  }

  /** A row with our column names. Ids and ranks are numbers even where the column is NUMERIC or text. */
  readonly ourRow = (stored: Row): Row => {
    let row = stored;
    if (this.ours.size > 0) {
      row = {};
      for (const column in stored) row[this.ours.get(column) ?? column] = stored[column] ?? null;
    }
    if (typeof row.internalId === 'string') row.internalId = integerOrText(row.internalId);
    if (typeof row.rank === 'string') row.rank = integerOrText(row.rank);
    return row;
  };

  protected override transformTable(node: TableNode): TableNode {
    const { name } = node.table.identifier;
    // A name of one letter is an alias. A subquery is transformed twice, on its own and as part of its query.
    if (name.length === 1 || 'prefixed' in node) return node;
    return Object.assign({ prefixed: true }, TableNode.create(this.schema.storedTable(name)));
  }

  protected override transformIdentifier(node: IdentifierNode): IdentifierNode {
    return IdentifierNode.create(this.stored.get(node.name) ?? node.name);
  }
}

function integerOrText(text: string): number | string {
  return /^(0|-?[1-9]\d{0,14})$/.test(text) ? Number(text) : text;
}
