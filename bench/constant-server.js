// The yardstick: Fastify answering every path with one buffer.
import fs from 'node:fs';
import Fastify from 'fastify';

const [port, file] = process.argv.slice(2);
const page = fs.readFileSync(file);
const app = Fastify();
app.get('/*', (_request, reply) => {
  reply.type('text/html; charset=utf-8').send(page);
});
await app.listen({ port: Number(port), host: '127.0.0.1' });
