import { spawnSync } from "node:child_process";

const GNU_TIME = "/usr/bin/time";
const hasGnuTime = spawnSync(GNU_TIME, ["--version"]).status === 0;

export function percentile(values, share) {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.ceil(share * sorted.length) - 1];
}

/**
 * Times whole processes. A job is `{ command, input?, options?, succeeded? }`; one that fails stops the benchmark.
 * The jobs take turns, so that a change in the machine's load falls on all alike, after one round that warms the disk cache.
 */
export function compareProcesses(jobs, runs) {
  const rounds = Array.from({ length: runs + 1 }, () => jobs.map(runOnce)).slice(1);
  return jobs.map((_, index) => {
    const median = (figure) =>
      percentile(
        rounds.map((round) => round[index][figure]),
        0.5,
      );
    return { seconds: median("seconds"), megabytes: hasGnuTime ? median("megabytes") : undefined };
  });
}

function runOnce({ command, input, options, succeeded = ({ status }) => status === 0 }) {
  const [program, ...args] = hasGnuTime ? [GNU_TIME, "--format", "\n%M", ...command] : command;
  const start = performance.now();
  const outcome = spawnSync(program, args, { ...options, input, encoding: "utf8", maxBuffer: Infinity });
  const seconds = (performance.now() - start) / 1000;
  if (outcome.error || !succeeded(outcome)) {
    const output = outcome.error?.message ?? (outcome.stdout + outcome.stderr).slice(-2000);
    throw new Error(`${command.join(" ")} failed:\n${output}`);
  }
  return { seconds, megabytes: Number(outcome.stderr.trimEnd().split("\n").at(-1)) / 1024 };
}
