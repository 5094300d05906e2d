// Loaded into a measured process: tells the benchmark its longest pause since last asked, and at exit its peak memory.
import fs from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';

let delay;
process.on('message', () => {
  process.send({ pause: (delay?.max ?? 0) / 1e6 });
  delay?.disable();
  delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
});
process.channel.unref();
process.on('exit', () => fs.writeSync(2, `peak ${process.resourceUsage().maxRSS}\n`));
