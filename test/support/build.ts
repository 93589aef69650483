import { execFileSync } from "node:child_process";

/** Tests of the command line and the language server run the bundle that users get. */
export default function build() {
  execFileSync(process.execPath, ["esbuild.mjs"], { stdio: "inherit" });
}
