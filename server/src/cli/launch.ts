#!/usr/bin/env node
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

// Runs the engine's bundle with the bytecode that the build saved, so that no command has to compile it.
// V8 passes over bytecode from any other version of itself, and compiles the source instead.

const bundle = process.argv[2] === "check" ? "check" : "engine";
const filename = join(__dirname, `${bundle}.js`);
const bytecode = join(__dirname, `${bundle}.bytecode`);

function savedBytecode(): Buffer | undefined {
  try {
    return readFileSync(bytecode);
  } catch {
    return undefined;
  }
}

const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData: savedBytecode() });
// At the end of a run, the bytecode has all the functions that the run needed.
if (process.env.CASTILE_SAVE_BYTECODE) process.on("exit", () => writeFileSync(bytecode, script.createCachedData()));
(script.runInThisContext() as (load: typeof require) => void)(require);
