// Lets the user cure a download's TLS failure from the editor, which has no request file to put "@tls" in.
import { basename } from "node:path";
import { hasIdentity, type TlsFailure, type TlsOptions, type TlsWording } from "../http/tls-options";
import { loadCertificates, loadIdentity } from "../keys/identity";
import { KeyOptionNeeded } from "../keys/key-store";
import type { TlsAnswer } from "../protocol";
import { saveTlsChoice } from "../workspace/tls-choice";
import { uriOfPath } from "../workspace/uris";
import { askClient, optionsOf } from "./custom-requests";
import type { Session } from "./session";

export class TlsDialogue {
  readonly wording: TlsWording;
  /** Whether the user has turned down a question about a server that could not be reached at all. */
  wasDeclined = false;
  private readonly answers = new Map<string, TlsOptions>();
  private readonly canAsk: boolean;

  constructor(private readonly session: Session) {
    this.canAsk = optionsOf(session).storage !== undefined;
    const otherwise = this.canAsk
      ? "Try again, and take one of the choices that are offered."
      : 'Download it with "castile check FILE --download", which has flags for TLS.';
    this.wording = { remedies: {}, otherwise };
  }

  readonly ask = async ({ trouble, kind }: TlsFailure, current: TlsOptions): Promise<TlsOptions | undefined> => {
    const { url, cause, refused } = trouble;
    if (!this.canAsk || trouble.remedies.length === 0) return undefined;
    const remedies = [...(refused && trouble.remedies.includes("ca") ? ["trust" as const] : []), ...trouble.remedies];
    const question = { host: url.host, cause, remedies, certificate: refused?.peer };
    // A client that does not know the question gets the plain failure.
    const answer = await askClient(this.session, "castile/tlsRemedy", question).catch(() => undefined);
    const options = answer && (await this.completed(applied(answer, current, refused?.pem)));
    if (options) this.answers.set(url.hostname, options);
    else if (answer !== undefined && kind !== "status") this.wasDeclined = true;
    return options ?? undefined;
  };

  /** Keeps the answers beside the saved contract, and passwords in the editor's secret storage. */
  async save(contract: string, address: string): Promise<void> {
    const own = new URL(address).hostname;
    // After a redirect, it is another host that has the contract.
    const [host, options] = [...this.answers].find(([name]) => name === own) ?? [...this.answers][0] ?? [];
    if (!options) return;
    const { ca, key, cert, alias, legacy, version, insecure, trusted = [] } = options;
    const stored = async (prefix: string, value: string | undefined): Promise<string | undefined> => {
      if (!value) return undefined;
      const name = `${prefix}_${basename(key ?? ca ?? "").replace(/\W/g, "_")}`;
      await askClient(this.session, "castile/storeSecret", { name, value, uri: uriOfPath(contract) });
      return name;
    };
    const passwordSecret = await stored("PASSWORD", options.password);
    const keyPasswordSecret = await stored("KEY_PASSWORD", options.keyPassword);
    const choice = { host, ca, key, cert, alias, legacy, version, insecure, passwordSecret, keyPasswordSecret };
    // "@tls" names one file of certificates.
    const named = ca && trusted.length > 0 ? await loadCertificates(ca, options.password) : [];
    await saveTlsChoice(contract, choice, [...trusted, ...named]);
  }

  /** Asks for whatever the files need in order to open. */
  private async completed(options: TlsOptions): Promise<TlsOptions | undefined> {
    try {
      if (hasIdentity(options)) await loadIdentity({ ...options, key: options.key ?? "" });
      if (options.ca) await loadCertificates(options.ca, options.password);
      return options;
    } catch (error) {
      if (!(error instanceof KeyOptionNeeded)) throw error;
      const { option } = error;
      const value = await askClient(this.session, "castile/keyOption", { option, message: error.situation });
      return value === null ? undefined : this.completed({ ...options, [option]: value });
    }
  }
}

function applied({ remedy, path }: TlsAnswer, current: TlsOptions, pem: string | undefined): TlsOptions {
  switch (remedy) {
    case "trust":
      return { ...current, trusted: [...(current.trusted ?? []), ...(pem ? [pem] : [])] };
    case "ca":
      return { ...current, ca: path };
    case "identity":
      return { ...current, key: path, cert: undefined, alias: undefined, keyPassword: undefined };
    case "version":
      return { ...current, version: "1.2" };
    case "legacy":
    case "insecure":
      return { ...current, [remedy]: true };
  }
}
