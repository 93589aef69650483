import { expect, test } from "vitest";
import { projectRoot, run } from "../support/cli";
import { hasPlatforms, program } from "./programs";

test.skipIf(!hasPlatforms)("the GitHub Actions workflow passes actionlint", async () => {
  const outcome = await run(program("tools", "actionlint"), [".github/workflows/test.yml"], { cwd: projectRoot });
  expect(outcome).toMatchObject({ status: 0, stdout: "" });
});
