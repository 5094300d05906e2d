import { once } from 'node:events';
import net from 'node:net';
import { onTestFinished } from 'vitest';

/** A loopback relay to a test database that can be `cut` or made to `hang`, and then `mend`ed. */
export async function faultyLink(url) {
  const target = new URL(url);
  const sockets = new Set();
  let state = 'whole';
  const relay = net.createServer((near) => {
    if (state === 'cut') return near.destroy();
    const far = net.connect(Number(target.port), target.hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('data', (bytes) => state === 'whole' && to.write(bytes));
      from.on('error', () => {}).on('close', () => to.destroy());
    }
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  const enter = (next) => {
    state = next;
    if (next !== 'hang') for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    enter('cut');
    relay.close();
  });
  return {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${relay.address().port}` }).href,
    cut: () => enter('cut'),
    hang: () => enter('hang'),
    mend: () => enter('whole'),
  };
}
