// code-server is VS Code served to a browser. It installs from npm, so it works where VS Code cannot be downloaded.
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { cacheFolder, isWindows } from "./machine.mjs";
import { npm, run } from "./project.mjs";

const VERSION = "4.139.1";
const NODE_VERSION = "24.23.0";
const installation = cacheFolder(`code-server-${VERSION}`);

const quietSettings = {
  "chat.disableAIFeatures": true,
  "files.autoSave": "off",
  "remote.autoForwardPorts": false,
  "workbench.startupEditor": "none",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "git.openRepositoryInParentFolders": "never",
};

export function hasCodeServer() {
  return Boolean(process.env.CASTILE_CODE_SERVER) || existsSync(installation);
}

/** The command that starts code-server, which is installed on first use. */
export function codeServerCommand() {
  if (process.env.CASTILE_CODE_SERVER) return [process.env.CASTILE_CODE_SERVER];
  if (!existsSync(installation)) install();
  return [join(installation, "node/bin/node"), join(installation, "app/out/node/entry.js")];
}

function install() {
  if (isWindows) throw new Error("code-server does not run on Windows. Install VS Code, with `code` on PATH.");
  console.error(`Installing code-server (800 MB) into ${installation}…`);
  mkdirSync(dirname(installation), { recursive: true });
  const draft = mkdtempSync(`${installation}-draft-`);
  try {
    const node = unpack(`${nodePackage()}@${NODE_VERSION}`, join(draft, "node"));
    const app = unpack(`code-server@${VERSION}`, join(draft, "app"));
    const vscode = join(app, "lib/vscode");
    const env = { ...process.env, PATH: join(node, "bin") + delimiter + process.env.PATH };
    for (const cwd of [app, vscode])
      npm(["install", "--omit=dev", "--ignore-scripts", "--loglevel=error"], { cwd, env });
    // Only these two native modules are needed. The headers for them come with the Node package.
    const compilerEnv = { ...env, npm_config_nodedir: node, JOBS: "max" };
    npm(["rebuild", "@vscode/spdlog", "@vscode/native-watchdog", "--loglevel=error"], {
      cwd: vscode,
      env: compilerEnv,
    });
    renameSync(draft, installation);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

function nodePackage() {
  const target = `${process.platform}-${process.arch}`;
  return target === "darwin-arm64" ? `node-bin-${target}` : `node-${target}`;
}

function unpack(spec, cwd) {
  mkdirSync(cwd);
  const archive = npm(["pack", "--silent", spec], { cwd, stdio: "pipe" }).trim();
  run("tar", ["xzf", archive, "--strip-components=1"], { cwd });
  rmSync(join(cwd, archive));
  return cwd;
}

/** Keeps all of code-server's state in `profile`, and keeps it from asking a marketplace for anything. */
function invocation({ profile, extensions = join(profile, "extensions") }) {
  const [program, ...args] = codeServerCommand();
  args.push("--config", join(profile, "config.yaml"), "--user-data-dir", profile, "--extensions-dir", extensions);
  return { program, args, env: { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: profile } };
}

export function installExtension(vsix, folders) {
  const { program, args, env } = invocation(folders);
  run(program, [...args, "--install-extension", vsix, "--force"], { env, stdio: "pipe" });
}

/** Serves on a free loopback port. Only tests leave out the password. */
export async function startCodeServer({ password, flags = [], ...folders }) {
  const settings = join(folders.profile, "User/settings.json");
  mkdirSync(dirname(settings), { recursive: true });
  if (!existsSync(settings)) writeFileSync(settings, JSON.stringify(quietSettings, null, 2));

  const { program, args, env } = invocation(folders);
  args.push("--bind-addr", "127.0.0.1:0", "--auth", password ? "password" : "none", ...flags);
  args.push("--disable-telemetry", "--disable-update-check", "--disable-proxy");
  // Its own process group, so that the extension host and the language server end with it.
  const server = spawn(program, args, {
    detached: true,
    env: { ...env, PASSWORD: password, HASHED_PASSWORD: undefined },
  });
  const ended = new Promise((resolve) => server.on("exit", resolve));
  const kill = () => {
    try {
      process.kill(-server.pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
  };
  process.once("exit", kill);

  const host = await announcedHost(server);
  return {
    pid: server.pid,
    /** The page that opens `folder`. `paths` are the workbench's start-up options that name a file. */
    address(folder, paths = {}) {
      const payload = Object.entries(paths).map(([name, path]) => [name, `vscode-remote://${host}${encodeURI(path)}`]);
      return `http://${host}/?${new URLSearchParams({ folder, payload: JSON.stringify(payload) })}`;
    },
    async stop() {
      process.off("exit", kill);
      kill();
      await ended;
    },
  };
}

function announcedHost(server) {
  return new Promise((resolve, reject) => {
    const log = [];
    for (const input of [server.stdout, server.stderr]) {
      createInterface({ input }).on("line", (line) => {
        const host = /listening on http:\/\/([\d.:]+)\//.exec(line)?.[1];
        if (host) resolve(host);
        else log.push(line);
      });
    }
    server.on("error", reject).on("close", () => reject(new Error(`code-server did not start:\n${log.join("\n")}`)));
  });
}
