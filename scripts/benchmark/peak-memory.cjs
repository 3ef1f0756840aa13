// Preloaded into a measured Node process. It writes the peak resident size in kilobytes, as GNU time does.
if (process.getBuiltinModule("node:worker_threads").isMainThread) {
  process.on("exit", () => {
    process
      .getBuiltinModule("node:fs")
      .writeFileSync(process.env.PEAK_MEMORY_FILE, String(process.resourceUsage().maxRSS));
  });
}
