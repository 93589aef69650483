// What a download asks when TLS fails: whom to trust, and which client certificate to show.
import { window, workspace } from "vscode";
import type { KeyQuestion, TlsAnswer, TlsQuestion, TlsRemedy } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { oneLine, withoutLinks } from "../plain-text";

const BUTTONS: Readonly<Record<TlsRemedy, string>> = {
  trust: "Trust This Certificate",
  ca: "Select Its Issuer…",
  identity: "Select Client Certificate…",
  legacy: "Allow Outdated TLS",
  version: "Use TLS 1.2",
  insecure: "Skip the Check",
};

const KEY_FILES = ["pfx", "p12", "jks", "pem", "key", "der"];
const CERTIFICATE_FILES = ["cer", "crt", "pem", "der", "p7b", "jks"];

export function tlsQuestions({ server }: Castile): void {
  server.answer("castile/tlsRemedy", askForRemedy);
  server.answer("castile/keyOption", askForKeyOption);
}

async function askForRemedy({ host, cause, remedies, certificate }: TlsQuestion): Promise<TlsAnswer | null> {
  const facts = certificate && [
    `Subject: ${oneLine(certificate.subject)}`,
    `Issuer: ${oneLine(certificate.issuer)}`,
    `Valid until: ${certificate.validTo.slice(0, 10)}`,
    // Two lines, since a dialog would break or cut it anywhere.
    `SHA-256 fingerprint:\n${certificate.fingerprint.slice(0, 47)}\n${certificate.fingerprint.slice(48)}`,
  ];
  const detail = withoutLinks([oneLine(cause, 1000), ...(facts ? ["", ...facts] : [])].join("\n"));
  const title = withoutLinks(certificate ? `Do you trust ${host}?` : `Castile cannot download from ${host} yet.`);
  const buttons = remedies.map((remedy) => ({ title: BUTTONS[remedy], remedy }));
  const { remedy } = (await window.showWarningMessage(title, { modal: true, detail }, ...buttons)) ?? {};
  if (remedy !== "ca" && remedy !== "identity") return remedy ? { remedy } : null;
  const path = await (remedy === "ca"
    ? askForFile("Select the Issuer's Certificate", CERTIFICATE_FILES)
    : askForFile("Select the File with Your Private Key", KEY_FILES));
  return path === null ? null : { remedy, path };
}

async function askForKeyOption({ option, message }: KeyQuestion): Promise<string | null> {
  if (option === "cert") return askForFile("Select the Certificate of That Key", CERTIFICATE_FILES);
  const title = { alias: "Entry of the Store", password: "Password of the File", keyPassword: "Password of the Key" }[
    option
  ];
  const prompt = withoutLinks(message);
  return (await window.showInputBox({ title, prompt, password: option !== "alias", ignoreFocusOut: true })) ?? null;
}

async function askForFile(title: string, extensions: string[]): Promise<string | null> {
  const filters = { "Keys and certificates": extensions, "All files": ["*"] };
  const [file] =
    (await window.showOpenDialog({ title, filters, defaultUri: workspace.workspaceFolders?.[0]?.uri })) ?? [];
  return file?.fsPath ?? null;
}
