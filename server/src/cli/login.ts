import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import type { Login } from "../http/addresses";
import type { CredentialsNeeded } from "../http/download";
import { printable } from "./output";

/** Asks at the terminal after a 401. Undefined where there is no terminal, or the user gives no name. */
export async function askForLogin({ url, refused }: CredentialsNeeded): Promise<Login | undefined> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  let echo = true;
  const output = new Writable({
    write(chunk: Buffer, _encoding, done): void {
      if (echo) process.stderr.write(chunk);
      done();
    },
  });
  const terminal = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  terminal.on("SIGINT", () => process.kill(process.pid, "SIGINT"));
  try {
    console.error(
      printable(`${new URL(url).origin} ${refused ? "refused those credentials" : "asks for credentials"}.`),
    );
    const user = await terminal.question("User: ");
    if (user === "") return undefined;
    const password = terminal.question("Password: ");
    echo = false;
    return { user, password: await password };
  } finally {
    terminal.close();
    console.error();
  }
}
