import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { run, temporaryFolder } from "../support/cli";
import { freshClone } from "../support/clone";

/** It is just as well if another program has the port. */
function occupy(port: number) {
  const server = createServer((socket) => socket.destroy());
  onTestFinished(() => void server.close());
  return new Promise((resolve) => server.on("error", resolve).listen(port, "127.0.0.1", () => resolve(server)));
}

test("`npm start` shows the main job on a fresh clone, though the example's port is taken", async () => {
  const cwd = await freshClone(temporaryFolder());
  await occupy(8088);
  const env = { npm_config_offline: "true", TMPDIR: temporaryFolder() };
  const { status, stdout, stderr } = await run("npm", ["start"], { cwd, env });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/8088 is taken.*castile check.*castile sample.*Envelope.*castile send.*200.*npm run editor/s);
});
