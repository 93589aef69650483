// For `node --import`: tells on stderr how long the event loop was blocked at most.
import { monitorEventLoopDelay } from "node:perf_hooks";

const delays = monitorEventLoopDelay();
delays.enable();
process.on("exit", () => console.error(`longest pause: ${Math.round(delays.max / 1e6)} ms`));
