import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import tls from "node:tls";
import { promisify } from "node:util";
import type { Environment } from "./proxy";

const BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];
const WINDOWS_ROOTS =
  "Get-ChildItem Cert:\\CurrentUser\\Root | ForEach-Object { '-----BEGIN CERTIFICATE-----'; " +
  "[Convert]::ToBase64String($_.RawData, 'InsertLineBreaks'); '-----END CERTIFICATE-----' }";

let systemStore: Promise<string> | undefined;

/** As PEM: Node's own authorities, the operating system's, and those in the files that the usual variables name. */
export async function trustedAuthorities(environment: Environment): Promise<string[]> {
  systemStore ??= readSystemStore().catch(() => "");
  const files = [environment.NODE_EXTRA_CA_CERTS, environment.SSL_CERT_FILE].filter((file) => file !== undefined);
  const text = [...tls.rootCertificates, await systemStore, await readAll(files)].join("\n");
  const certificates = text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];
  // The stores mostly overlap, and parsing a certificate is what takes the time.
  return [...new Map(certificates.map((pem) => [pem.replace(/\s/g, ""), pem])).values()];
}

async function readSystemStore(): Promise<string> {
  if (process.platform !== "win32" && process.platform !== "darwin") return readAll(BUNDLES);
  // Node has this from 22.15.
  const { getCACertificates } = tls as { getCACertificates?: (store: "system") => string[] };
  if (getCACertificates) return getCACertificates("system").join("\n");
  if (process.platform === "darwin") {
    return output("/usr/bin/security", ["find-certificate", "-a", "-p", "/Library/Keychains/System.keychain"]);
  }
  const shell = join(process.env.SystemRoot ?? "C:\\Windows", "System32/WindowsPowerShell/v1.0/powershell.exe");
  return output(shell, ["-NoProfile", "-NonInteractive", "-Command", WINDOWS_ROOTS]);
}

async function readAll(files: readonly string[]): Promise<string> {
  return (await Promise.all(files.map((file) => readFile(file, "latin1").catch(() => "")))).join("\n");
}

async function output(program: string, args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { timeout: 10_000, maxBuffer: 20e6, windowsHide: true })).stdout;
}
