import { parentPort } from 'node:worker_threads';
import { build, claim, type Part } from './part.js';

parentPort?.on('message', (part: Part | 'stop') => {
  if (part === 'stop') parentPort?.close();
  else if (claim(part)) build(part);
});
