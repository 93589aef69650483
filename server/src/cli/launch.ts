#!/usr/bin/env node
// The `castile` command's own file: runs the engine's bundle, with the bytecode of an earlier run where there is some.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";
import { CodeCache } from "./code-cache";
import { EXIT } from "./exit";

const [command = "", ...args] = process.argv.slice(2);
const filename = join(__dirname, command === "check" ? "check.js" : "engine.js");
const doesWork = /^[a-z]+$/.test(command) && ![command, ...args].some((word) => /^(help|--help|-h)$/.test(word));
const cache = doesWork ? CodeCache.for(filename, command) : undefined;

const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: cache?.read() });
process.on("exit", (status) => status === EXIT.failed || cache?.update(() => script.createCachedData()));
(script.runInThisContext() as (load: typeof require) => void)(require);
