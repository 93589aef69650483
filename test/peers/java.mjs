import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { findProgram } from "../../scripts/machine.mjs";
import { compiled, sourceFiles, sources } from "./compiled.mjs";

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
  const classPath = [...jars(module), await classesOf(module), join(sources, module)];
  return ["java", ...jvmOptions, "-cp", classPath.join(delimiter), `peers.${mainClass}`];
}

async function classesOf(module) {
  const files = [...(await sourceFiles("shared", ".java")), ...(await sourceFiles(module, ".java"))];
  // Debian's Metro lacks the bytecode library that makes wrapper beans at run time.
  const processor =
    module === "metro" ? ["-processor", "com.sun.tools.ws.processor.modeler.annotation.WebServiceAp"] : ["-proc:none"];
  const options = ["-J-XX:TieredStopAtLevel=1", "-g", "-encoding", "UTF-8", ...processor];
  return compiled(module, files, (cwd) =>
    promisify(execFile)("javac", [...options, "-cp", jars(module).join(delimiter), "-d", cwd, ...files], { cwd }),
  );
}
