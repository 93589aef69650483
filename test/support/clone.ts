import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { projectRoot, run } from "./cli";

/** The output of a program that must succeed. */
export async function succeed(cwd: string, program: string, ...args: string[]) {
  const { status, stdout, stderr } = await run(program, args, { cwd });
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** Makes `folder` a git repository of the working tree as it is now, with nothing installed or built. */
export async function freshClone(folder: string) {
  const listed = await succeed(projectRoot, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const path of listed.split("\0").filter((path) => path && existsSync(join(projectRoot, path)))) {
    cpSync(join(projectRoot, path), join(folder, path));
  }
  await succeed(folder, "git", "init", "--quiet");
  await succeed(folder, "git", "add", "--all");
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  await succeed(folder, "git", ...identity, "commit", "--quiet", "--message", "Snapshot");
  return folder;
}
