// Follows a page of the manual as a reader would: saves its files, runs its commands, and compares what they print.
// A block is a file if the text above it ends with its name and a colon. A `text` block is what the commands above it
// print, where "…" and line ends stand for anything. A command that is to fail ends with "# status N".

import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { castile, projectRoot, startCastile, temporaryFolder } from "./cli";

const MOCK = "http://127.0.0.1:8088";
const scripts = JSON.parse(readFileSync(join(projectRoot, "package.json"), "utf8")).scripts;

export class Reader {
  readonly folder;
  /** From an origin in the manual to that of a server which the test has started. */
  readonly origins = new Map<string, string>();
  readonly env: Record<string, string> = { NO_PROXY: "127.0.0.1" };
  commands = 0;
  private printed = "";

  constructor(files: Record<string, string | Uint8Array> = {}) {
    this.folder = temporaryFolder(files);
    cpSync(join(projectRoot, "examples"), join(this.folder, "examples"), { recursive: true });
  }

  async follow(page: string) {
    const text = readFileSync(join(projectRoot, page), "utf8");
    for (const [, name, language, content] of text.matchAll(/(?:`([\w./-]+\.\w+)`:\n\n)?^```(\w+)\n([^]*?)^```/gm)) {
      if (language === "sh") await this.runAll(content);
      else if (language === "text") this.expectPrinted(content);
      else if (name) await this.save(name, content);
      else expect(language, `A block of ${page} has no file name`).not.toBe("http");
    }
  }

  async startMock(args: string[]) {
    const mock = startCastile(
      args.map((word) => (word === "8088" ? "0" : word)),
      { cwd: this.folder },
    );
    onTestFinished(async () => void (await mock.stop()));
    const [address] = await mock.lines();
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\//);
    this.origins.set(MOCK, new URL(address).origin);
    this.printed += address;
    return new URL(address).origin;
  }

  private local(text: string) {
    return [...this.origins].reduce((all, [written, own]) => all.replaceAll(written, own), text);
  }

  private async save(name: string, content: string) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), this.local(content));
    // A mock that is running looks at its files only so often.
    if (name.endsWith(".mock.soap")) await setTimeout(300);
  }

  private async runAll(lines: string) {
    this.printed = "";
    for (const line of lines.trim().split("\n")) {
      const [command, comment = ""] = this.local(line).split(/ +# /);
      const [program, ...args] = [...command.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);
      if (program === "export") this.env[args[0].split("=")[0]] = args[0].split("=")[1];
      // These are run by the tests of starting and of installing.
      else if (program === "npm") expect(scripts).toHaveProperty([args.at(-1)!]);
      else if (program !== "castile") throw new Error(`The manual's "${line}" cannot be run.`);
      else if (args.at(-1) === "&") await this.startMock(args.slice(0, -1));
      else await this.run(args, Number(/^status (\d)/.exec(comment)?.[1] ?? 0));
    }
  }

  private async run(words: string[], expected: number) {
    const [args, target] = words.at(-2) === ">" ? [words.slice(0, -2), words.at(-1)] : [words];
    if (/^(?:send|test|import)$/.test(args[0])) this.expectOwnServers(args);
    const { status, stdout, stderr } = await castile(args, { cwd: this.folder, env: this.env });
    expect(status, `castile ${args.join(" ")}\n${stdout}${stderr}`).toBe(expected);
    if (target) await this.save(target, stdout);
    this.printed += target ? stderr : stdout + stderr;
    this.commands++;
  }

  /** Every address that a command could send to is that of a server of this test. */
  private expectOwnServers(args: string[]) {
    const written = readdirSync(this.folder, { recursive: true, encoding: "utf8" })
      .filter((name) => !name.startsWith("examples") && /\.soap$|env\.json$/.test(name))
      .map((name) => readFileSync(join(this.folder, name), "utf8"));
    const addresses = [...args, ...written].join("\n").matchAll(/(?:^|POST |token=|": ")(https?:\/\/[^/\s]+)/gm);
    for (const [, origin] of addresses) expect([...this.origins.values()]).toContain(origin);
  }

  private expectPrinted(content: string) {
    let from = 0;
    for (const piece of this.local(content).split(/…|\n/)) {
      expect(this.printed.slice(from)).toContain(piece.trim());
      from = this.printed.indexOf(piece.trim(), from);
    }
  }
}
