// Each NAME.sent holds the bytes that release 4047d3d sent for NAME.soap, with the port as 0. To record a further
// file, run this test with CASTILE_RELEASED set to that release's dist/server/castile.cjs.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { serve } from "../http/servers";
import { envelope, reply, sendAll } from "../requests/sending";
import { projectRoot, run } from "../support/cli";

const folder = join(projectRoot, "test/released/requests");
const files = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));

test.each(Object.keys(files).filter((name) => name.endsWith(".soap")))(
  "%s sends the bytes that it did",
  async (name) => {
    const { url, port, server } = await serve((_, response) =>
      reply(response, envelope("<id>A&amp;1</id>"), 200, { "Set-Cookie": "kept=1" }),
    );
    const chunks: Buffer[] = [];
    server.on("connection", (socket) => socket.on("data", (chunk: Buffer) => chunks.push(chunk)));
    const sent = () =>
      Buffer.concat(chunks.splice(0)).toString("latin1").replaceAll(`127.0.0.1:${port}`, "127.0.0.1:0");
    const recording = join(folder, name.replace(/soap$/, "sent"));
    if (process.env.CASTILE_RELEASED) {
      await run(process.execPath, [process.env.CASTILE_RELEASED, "send", name, "--var", `endpoint=${url}`], {
        cwd: folder,
        env: { no_proxy: "*" },
      });
      writeFileSync(recording, sent(), "latin1");
    }
    const outcomes = await sendAll(files[name], { name, files, variables: new Map([["endpoint", url]]) });
    expect(outcomes.flatMap(({ failure }) => failure ?? [])).toEqual([]);
    expect(sent()).toBe(readFileSync(recording, "latin1"));
  },
);
