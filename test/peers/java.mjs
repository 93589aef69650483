import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readdir, readFile, rename, rm } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { cacheFolder, findProgram } from "../../scripts/machine.mjs";

const sources = join(import.meta.dirname, "src");

/** Each module has its own class path, because Axis and Metro ship clashing SAAJ APIs. */
const jarNames = {
  metro: ["jaxws-rt", "jaxws-tools", "jaxb-jxc", "jaxb-xjc", "javax.activation"],
  axis: [
    "axis",
    "axis-jaxrpc",
    "axis-saaj",
    "commons-discovery",
    "commons-logging",
    "wsdl4j",
    "javax.mail",
    "javax.activation",
  ],
  wss: ["wss4j", "xmlsec", "commons-logging", "commons-codec", "slf4j-api", "slf4j-nop"],
  tools: ["FastInfoset", "xercesImpl"],
};

/** Chosen for a quick start. */
const jvmOptions = [
  "-XX:TieredStopAtLevel=1",
  "-XX:+UseSerialGC",
  "-Xmx512m",
  "-Dfile.encoding=UTF-8",
  "-Djava.net.preferIPv4Stack=true",
  "-Dsun.net.httpserver.nodelay=true",
];

function jars(module) {
  return jarNames[module].map((name) => `/usr/share/java/${name}.jar`);
}

/** Whether a JDK and all the peers' libraries are installed. */
export function hasJavaPeers() {
  return Boolean(findProgram("javac")) && Object.keys(jarNames).flatMap(jars).every(existsSync);
}

/** The command line that runs a class of src/MODULE, which is compiled on first use. */
export async function javaCommand(module, mainClass) {
  const classPath = [...jars(module), await compiled(module), join(sources, module)];
  return ["java", ...jvmOptions, "-cp", classPath.join(delimiter), `peers.${mainClass}`];
}

async function compiled(module) {
  const files = [...(await javaFiles("shared")), ...(await javaFiles(module))];
  const hash = createHash("sha256");
  for (const file of files) hash.update(await readFile(file));
  const cache = cacheFolder("peers");
  const classes = join(cache, `${module}-${hash.digest("hex").slice(0, 12)}`);
  if (existsSync(classes)) return classes;

  await mkdir(cache, { recursive: true });
  const draft = await mkdtemp(join(cache, "draft-"));
  // Debian's Metro lacks the bytecode library that makes wrapper beans at run time.
  const processor =
    module === "metro" ? ["-processor", "com.sun.tools.ws.processor.modeler.annotation.WebServiceAp"] : ["-proc:none"];
  const options = ["-J-XX:TieredStopAtLevel=1", "-g", "-encoding", "UTF-8", ...processor];
  try {
    await promisify(execFile)("javac", [...options, "-cp", jars(module).join(delimiter), "-d", draft, ...files], {
      cwd: draft,
    });
    await rename(draft, classes);
  } catch (error) {
    const anotherWorkerWon = existsSync(classes);
    if (!anotherWorkerWon) throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return classes;
}

async function javaFiles(folder) {
  const names = await readdir(join(sources, folder));
  return names.filter((name) => name.endsWith(".java")).map((name) => join(sources, folder, name));
}
