import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { parseRequestFile } from "../../server/src/requests/syntax/parse";
import { castile, startCastile } from "../support/cli";

/**
 * Runs an import's tests against its own mock, and gives each request's mark. Every request line is first pointed at
 * the mock. Expectations of time are dropped, since they depend on the machine.
 */
export async function verdictsAgainstMock(out: string, mockArguments: string[], path = "tests") {
  const mock = startCastile(["mock", ...mockArguments, "--listen", "0"], { cwd: out });
  onTestFinished(async () => void (await mock.stop()));
  const [address] = await mock.lines();
  expect(new URL(address).origin).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  const names = readdirSync(out, { recursive: true, encoding: "utf8" });
  for (const name of names.filter((one) => /(?<!\.mock)\.soap$/.test(one))) {
    const text = readFileSync(join(out, name), "utf8")
      .replace(/^([A-Z]+) \S.*/gm, `$1 ${address}`)
      .replace(/^# @expect time .*\n/gm, "");
    expect(parseRequestFile({ uri: name, text }).requests.length).toBe(text.split(` ${address}\n`).length - 1);
    writeFileSync(join(out, name), text);
  }
  const { stdout } = await castile(["test", path], { cwd: out, env: { NO_PROXY: "127.0.0.1" } });
  const marks = [...stdout.matchAll(/^ {2}(ok|FAIL|ERROR|skip) +(.*?)(?: \(\d+ ms\))?$/gm)];
  return { stdout, verdicts: marks.map(([, mark, name]) => `${mark} ${name}`) };
}
