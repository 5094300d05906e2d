import { z } from 'zod';
import type { Endpoint } from './endpoint.js';

const failure = z.object({ statusCode: z.int(), error: z.string(), message: z.string() });

export type Failure = z.input<typeof failure>;

/**
 * @fastify/swagger is not used: it reads JSON Schema from Fastify's routes, so our zod schemas would need an adapter
 * too.
 */
export function openApiDocument(endpoints: readonly Endpoint[], server: string, apiPath: string): object {
  const schemas: Record<string, unknown> = {};
  const json = (name: string, schema: z.ZodType): object => {
    const $ref = `#/components/schemas/${name}`;
    const { $schema: _, ...described } = z.toJSONSchema(schema, { io: 'input' });
    // A schema that refers to itself does so from its own root, which is now inside this document.
    schemas[name] = JSON.parse(JSON.stringify(described).replaceAll('"$ref":"#', `"$ref":"${$ref}`));
    return { 'application/json': { schema: { $ref } } };
  };

  const paths = endpoints.map(({ path, summary, input, result }) => {
    const operationId = path.slice(1).replace(/\/\{(.)(.*)\}/, (_, first, rest) => `By${first.toUpperCase()}${rest}`);
    const { properties = {}, required = [] } = z.toJSONSchema(input, { io: 'input' });
    const parameters = Object.entries(properties).map(([name, schema]) => {
      return { name, in: path.includes(`{${name}}`) ? 'path' : 'query', required: required.includes(name), schema };
    });
    const responses = {
      200: { description: summary, content: json(operationId, result) },
      default: {
        description: 'The request is wrong, nothing was found, or the database cannot be reached',
        content: json('failure', failure),
      },
    };
    return [apiPath + path, { get: { operationId, summary, parameters, responses } }];
  });

  const info = { title: 'pagelookup', version: '1' };
  return {
    openapi: '3.1.0',
    info,
    servers: [{ url: server }],
    paths: Object.fromEntries(paths),
    components: { schemas },
  };
}
