// npm runs this after `npm ci`, before `npm pack`, and when it installs the package from a git URL.
import { build, main } from "./project.mjs";

await main(build);
