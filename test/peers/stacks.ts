import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { sources } from "./compiled.mjs";
import { javaCommand } from "./java.mjs";
import { makeKeys } from "./keys";
import { gsoapCommand, wcfCommand } from "./native.mjs";

export type Stack = "metro" | "axis" | "wss" | "php" | "spyne" | "wcf" | `gsoap-${string}`;
type Urls = Record<string, string>;

/** The SOAP stacks of one test run. Each starts when it is first asked for. */
export class Stacks {
  private readonly started = new Map<Stack, Promise<Urls>>();
  private readonly children: ChildProcess[] = [];
  private keyFolder?: Promise<string>;

  urls(stack: Stack) {
    if (!this.started.has(stack)) this.started.set(stack, this.start(stack));
    return this.started.get(stack);
  }

  keys() {
    this.keyFolder ??= (async () => {
      const folder = mkdtempSync(join(tmpdir(), "castile-keys-"));
      await makeKeys(folder);
      return folder;
    })();
    return this.keyFolder;
  }

  async stop() {
    const running = this.children.filter((child) => child.kill("SIGKILL"));
    await Promise.all(running.map((child) => once(child, "exit")));
    if (this.keyFolder) rmSync(await this.keyFolder, { recursive: true, force: true });
  }

  private async command(stack: Stack): Promise<string[]> {
    switch (stack) {
      case "metro":
        return javaCommand("metro", "MetroMain");
      case "axis":
        return javaCommand("axis", "AxisMain");
      case "wss":
        return [...(await javaCommand("wss", "WssMain")), await this.keys()];
      case "php":
        return ["php", "-q", "-S", "127.0.0.1:0", join(sources, "php/server.php")];
      case "spyne":
        return ["/usr/bin/python3", "-B", join(sources, "spyne/server.py")];
      case "wcf":
        return wcfCommand();
      default:
        return gsoapCommand(stack.slice("gsoap-".length));
    }
  }

  private async start(stack: Stack) {
    // setpriv ends the stack even when the test run is killed.
    const child = spawn("setpriv", ["--pdeathsig", "KILL", ...(await this.command(stack))]);
    this.children.push(child);
    return new Promise<Urls>((resolve, reject) => {
      const log: string[] = [];
      for (const input of [child.stdout, child.stderr]) {
        createInterface({ input }).on("line", (line) => {
          const urls = announcedUrls(line);
          if (urls) resolve(urls);
          else if (process.env.PEERS_DEBUG) console.error(`[${stack}] ${line}`);
          else log.push(line);
        });
      }
      child.on("error", reject).on("close", () => reject(new Error(`${stack} did not start:\n${log.join("\n")}`)));
    });
  }
}

function announcedUrls(line: string): Urls | undefined {
  const php = /Development Server \((http:\/\/[\d.:]+)\) started/.exec(line);
  if (php) return { php: `${php[1]}/` };
  return line.startsWith("READY ") ? JSON.parse(line.slice("READY ".length)) : undefined;
}
