// What Jazzer.js calls. It keeps the smallest input for each finding and goes on, until the processor time is used up.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Target } from "./target";

/** Processor time, so that a busy machine makes no findings. */
const SLOW_SECONDS = 5;

function secondsUsed() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export function harness(target: Target, folder: string, minutes: number) {
  for (const [index, seed] of target.seeds().entries()) writeFileSync(join(folder, "inputs", `seed-${index}`), seed);
  const escaped = (word: string) => Buffer.from(word).toString("hex").replace(/../g, "\\x$&");
  writeFileSync(join(folder, "words"), ["\0", ...target.words].map((word) => `"${escaped(word)}"\n`).join(""));
  const findings = new Map<string, number>();
  const start = secondsUsed();
  let inputs = 0;
  let reported = 0;

  function keep(input: Buffer, finding: string) {
    const name = createHash("sha1")
      .update(finding.replace(/\d+|"[^]*"|'[^]*'/g, ""))
      .digest("hex")
      .slice(0, 8);
    if (input.length >= (findings.get(name) ?? Infinity)) return;
    findings.set(name, input.length);
    writeFileSync(join(folder, "findings", name), input);
    writeFileSync(join(folder, "findings", `${name}.txt`), finding);
  }

  return async (input: Buffer) => {
    const before = secondsUsed();
    try {
      await target.check(Buffer.from(input));
    } catch (error) {
      keep(input, String(error).slice(0, 300));
    }
    inputs++;
    const now = secondsUsed();
    if (now - before > SLOW_SECONDS) keep(input, "slow");
    const isOver = now - start >= minutes * 60;
    if (!isOver && now - reported < 5) return;
    reported = now;
    const summary = { minutes: Number(((now - start) / 60).toFixed(1)), inputs, findings: findings.size };
    writeFileSync(join(folder, "summary.json"), JSON.stringify(summary));
    if (isOver) process.kill(process.pid, "SIGINT");
  };
}
