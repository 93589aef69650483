import { writeFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { serve } from "../http/servers";
import { startCastile, temporaryFolder } from "../support/cli";
import { envelope, type Input } from "./cases";

/** Starts the command with a small heap. The test's own time limit caps the time, and then ends the process too. */
export function capped(cwd: string, args: string[], options = "") {
  const started = startCastile(args, { cwd, env: { NODE_OPTIONS: `--max-old-space-size=512 ${options}` } });
  onTestFinished(() => (started.child.kill("SIGKILL"), started.ended.then(() => undefined)));
  started.child.stdin.end();
  return started;
}

interface Circumstances {
  /** Node's. */
  options?: string;
  /** In place of the input's answer. */
  respond?: (response: ServerResponse) => unknown;
}

/** The start and the end of all that the command prints, which must have ended in an orderly way. */
export async function outputOf({ files, args, head = "", answer }: Input, { options, respond }: Circumstances = {}) {
  const cwd = temporaryFolder(files);
  if (answer ?? respond) {
    const { url, seen } = await serve((_, response) => {
      const { status = 200, headers, body, redirects = 0 } = answer ?? {};
      if (respond) respond(response);
      else if (seen.length <= redirects) response.writeHead(307, { Location: `/${seen.length}` }).end();
      else response.writeHead(status, { "Content-Type": "text/xml", ...headers }).end(body);
    });
    const body = envelope(head.includes("@sent") ? "<a>{{sent}}</a>" : "");
    writeFileSync(join(cwd, "a.soap"), `${head}\nPOST ${url}\nContent-Type: text/xml\n\n${body}`);
  }
  const { status, stdout, stderr } = await capped(cwd, args ?? ["send", "a.soap"], options).ended;
  expect(status, stderr.slice(0, 2000)).toBeOneOf([0, 1, 2]);
  expect(stderr).not.toContain("inside Castile");
  const ends = (text: string) => (text.length < 4000 ? text : text.slice(0, 2000) + text.slice(-2000));
  return (ends(stdout) + ends(stderr)).replaceAll(cwd, "").replace(/\d+ errors?|:\d{5}|\d+ ms/g, "");
}
