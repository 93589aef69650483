// What the command asks at a terminal: passwords, values, and a sign-in in the browser.

import { spawn } from "node:child_process";
import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import type { Login } from "../http/addresses";
import type { CredentialsNeeded } from "../http/download";
import type { Prompt } from "../requests/send/run";
import { printable } from "./output";

/** Asks at the terminal after a 401. Undefined where there is no terminal, or the user gives no name. */
export async function askForLogin({ url, refused }: CredentialsNeeded): Promise<Login | undefined> {
  if (!hasTerminal()) return undefined;
  console.error(printable(`${new URL(url).origin} ${refused ? "refused those credentials" : "asks for credentials"}.`));
  const user = await ask("User: ", false);
  return user === "" ? undefined : { user, password: await ask("Password: ", true) };
}

/** For `@prompt`. Undefined where there is no terminal. */
export async function askForValue({ name, question, isSecret }: Prompt): Promise<string | undefined> {
  return hasTerminal() ? ask(printable(`${question ?? name}: `), isSecret) : undefined;
}

/** Prints the address, and opens it with $BROWSER or, at a terminal, with the system's browser. */
export function openBrowser(url: string): Promise<void> {
  console.error(`Log in at ${url}`);
  const usual = { win32: ["rundll32", "url.dll,FileProtocolHandler"], darwin: ["open"] }[
    process.platform as string
  ] ?? ["xdg-open"];
  const [program, ...args] = process.env.BROWSER ? [process.env.BROWSER] : hasTerminal() ? usual : [];
  // Where that fails, the printed address serves.
  if (program)
    spawn(program, [...args, url], { stdio: "ignore", detached: true })
      .on("error", () => undefined)
      .unref();
  return Promise.resolve();
}

function hasTerminal(): boolean {
  return process.stdin.isTTY && process.stderr.isTTY;
}

async function ask(question: string, isSecret: boolean): Promise<string> {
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
    const answer = terminal.question(question);
    echo = !isSecret;
    return await answer;
  } finally {
    terminal.close();
    if (isSecret) console.error();
  }
}
