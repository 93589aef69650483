// Compiles and starts the peers that are not Java: Mono's WCF, and gSOAP.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { findProgram } from "../../scripts/machine.mjs";
import { compiled, sourceFiles, sources } from "./compiled.mjs";

const run = promisify(execFile);

const ASSEMBLIES = ["System.ServiceModel", "System.Runtime.Serialization", "System.IdentityModel", "System.Data"];
const GSOAP = "/usr/share/gsoap";

/** Each is a program of its own, made of src/gsoap/NAME.h and NAME.c, with these of gSOAP's own sources. */
const GSOAP_SERVICES = {
  literal: { plugins: [] },
  encoded: { plugins: [] },
};

export function hasNativePeers() {
  const hasLibraries = existsSync(GSOAP) && ASSEMBLIES.every((name) => existsSync(`/usr/lib/mono/4.5/${name}.dll`));
  return hasLibraries && ["mono", "mcs", "soapcpp2", "gcc", "pkg-config"].every(findProgram);
}

export async function wcfCommand() {
  const files = await sourceFiles("wcf", ".cs");
  const options = [...ASSEMBLIES.map((name) => `-r:${name}`), "-out:WcfMain.exe"];
  const folder = await compiled("wcf", files, (cwd) => run("mcs", [...options, ...files], { cwd }));
  return ["mono", join(folder, "WcfMain.exe")];
}

export async function gsoapCommand(name) {
  const [header, ...own] = [`${name}.h`, `${name}.c`, "serve.c"].map((file) => join(sources, "gsoap", file));
  const plugins = GSOAP_SERVICES[name].plugins.map((file) => join(GSOAP, file));
  const folder = await compiled(`gsoap-${name}`, [header, ...own], async (cwd) => {
    await run("soapcpp2", ["-c", "-S", "-L", "-x", `-I${GSOAP}/import`, header], { cwd });
    // The library's structures depend on the flags that it was built with.
    const flags = (await run("pkg-config", ["--cflags", "--libs", "gsoapssl"])).stdout.trim().split(/\s+/);
    const includes = ["-I.", `-I${GSOAP}`, `-I${GSOAP}/plugin`];
    const files = [...own, "soapC.c", "soapServer.c", ...plugins];
    await run("gcc", ["-o", "service", ...includes, ...files, ...flags], { cwd });
  });
  return [join(folder, "service"), name, join(folder, `${name}.wsdl`)];
}
