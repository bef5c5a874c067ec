// Preloaded into a node under test: SIGUSR2 ends its worker threads, as running out of memory would.
const workers = [];
process.on("worker", (worker) => workers.push(worker));
process.on("SIGUSR2", () => workers.splice(0).forEach((worker) => worker.terminate()));
