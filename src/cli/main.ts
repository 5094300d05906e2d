#!/usr/bin/env node
import v8 from 'node:v8';
import { run } from './run.js';

// With memory to spare, V8 would let the heap grow to several times what a server or a large seed really holds.
v8.setFlagsFromString(`--heap-growing-percent=${process.argv[2] === 'serve' ? 30 : 80}`);

// A reader that stops early, as in `pagelookup … | head`, is not a failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

process.exitCode = await run(process.argv.slice(2));
