// Preloaded into a measured Node process. At the end it writes what it has used, as GNU time does with "%M %U %S".
// A parent with a channel to it can ask meanwhile.
if (process.getBuiltinModule("node:worker_threads").isMainThread) {
  process.on("exit", () => {
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    const line = `${maxRSS} ${userCPUTime / 1e6} ${systemCPUTime / 1e6}`;
    if (process.env.USAGE_FILE)
      process.getBuiltinModule("node:fs").writeFileSync(process.env.USAGE_FILE, line);
  });
  if (process.send) {
    process.on("message", (question) => {
      if (question === "live") return process.send({ megabytes: liveMegabytes() });
      const { user, system } = process.cpuUsage();
      process.send({ cpuSeconds: (user + system) / 1e6, megabytes: process.memoryUsage.rss() / 2 ** 20 });
    });
  }
}

/** What a full collection leaves. */
function liveMegabytes() {
  process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
  process.getBuiltinModule("node:vm").runInNewContext("gc()");
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}
