// Preloaded into a forked server: answers each message with the process's CPU time and memory.
process.on("message", (collect) => {
  const { user, system } = process.cpuUsage();
  if (collect) globalThis.gc();
  process.send({ cpuMs: (user + system) / 1000, ...process.memoryUsage() });
});
// The server decides when the process ends.
process.channel.unref();
