import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";

/** One `castile mock`, in a process of its own. Its IPC channel ends it with the extension host, however that ends. */
export class MockProcess {
  /** Every endpoint that it has announced. */
  readonly urls = new Set<string>();
  /** The first endpoint. Rejects with the mock's own words where it does not start. */
  readonly listening: Promise<string>;
  readonly ended: Promise<void>;
  private readonly child: ChildProcess;

  constructor(bundle: string, args: readonly string[], cwd: string | undefined, log: (line: string) => void) {
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1" };
    this.child = spawn(process.execPath, [bundle, "mock", ...args], {
      cwd,
      env,
      stdio: ["ignore", "pipe", "pipe", "ipc"],
    });
    let cause = "The mock service did not start. See its log.";
    createInterface({ input: this.child.stderr as Readable }).on("line", (line) => {
      cause = /^castile: (.*)/.exec(line)?.[1] ?? cause;
      log(line);
    });
    this.ended = new Promise((resolve) => this.child.on("close", () => resolve()).on("error", () => resolve()));
    this.listening = new Promise((resolve, reject) => {
      createInterface({ input: this.child.stdout as Readable }).on("line", (url) => {
        log(`Listening at ${url}`);
        this.urls.add(url);
        resolve(url);
      });
      void this.ended.then(() => reject(new Error(cause)));
    });
  }

  stop(): Promise<void> {
    // It holds nothing that must be saved, and may be too busy for a gentler signal.
    this.child.kill("SIGKILL");
    return this.ended;
  }
}
