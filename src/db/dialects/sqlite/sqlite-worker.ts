// This file runs on the thread that `SqliteThread` starts, and answers its questions in order.
import { parentPort, workerData } from 'node:worker_threads';
import { codeOf, messageOf } from '../../../errors.js';
import { SqliteHandle } from './sqlite-handle.js';
import type { Answer, Question } from './sqlite-thread.js';

let handle: SqliteHandle | undefined;

parentPort?.on('message', (question: Question) => {
  if (question !== 'stop') return parentPort?.postMessage(answer(question.sql, question.parameters));
  handle?.close();
  parentPort?.close();
});

function answer(sql: string, parameters: readonly unknown[]): Answer {
  try {
    handle ??= new SqliteHandle(workerData, 'read');
    return handle.run(sql, parameters);
  } catch (error) {
    return { failure: { message: messageOf(error), code: codeOf(error) } };
  }
}
