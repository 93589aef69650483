// What "@tls" is to a request, these flags are to a command.
import { resolve } from "node:path";
import { Failure } from "../base/problem";
import { listOf } from "../base/wording";
import { TLS_VERSIONS, type TlsOptions, type TlsWording } from "../http/tls-options";
import type { TlsChoice } from "../workspace/tls-choice";

export const TLS_OPTIONS = {
  ca: { type: "string" },
  key: { type: "string" },
  cert: { type: "string" },
  alias: { type: "string" },
  legacy: { type: "boolean" },
  "tls-version": { type: "string" },
  insecure: { type: "boolean" },
} as const;

/** Passwords are no flags, since other users and the shell's history would see them. */
const PASSWORD = "CASTILE_KEY_PASSWORD";
const ENTRY_PASSWORD = "CASTILE_ENTRY_PASSWORD";

export const TLS_HELP = [
  ["--ca FILE", "Also trust these authorities, or the server's own certificate."],
  ["--key FILE", `A client's key: PEM, DER, PKCS#12 or JKS. Its password goes in ${PASSWORD}.`],
  ["--cert FILE", "The client's certificate, where the key's file does not hold it."],
  ["--alias NAME", `Which key of a store. A password of its own goes in ${ENTRY_PASSWORD}.`],
  ["--legacy", "Allow outdated TLS versions and ciphers. The certificate is still checked."],
  ["--tls-version 1.2", "The highest version of TLS to offer."],
  ["--insecure", "Accept any certificate, and outdated TLS."],
] as const;

export interface TlsValues {
  readonly ca?: string;
  readonly key?: string;
  readonly cert?: string;
  readonly alias?: string;
  readonly legacy?: boolean;
  readonly "tls-version"?: string;
  readonly insecure?: boolean;
  /** What `key` and `cert` are spelled after, in a command that has other uses for those names. */
  readonly identityPrefix?: string;
}

export function tlsOptionsOf(values: TlsValues): TlsOptions {
  const { alias, legacy, insecure, "tls-version": written, identityPrefix = "--" } = values;
  const version = TLS_VERSIONS.find((known) => known === written);
  if (written !== undefined && !version) throw new Failure(`--tls-version takes ${listOf(TLS_VERSIONS)}.`);
  const [ca, key, cert] = [values.ca, values.key, values.cert].map((path) => path && resolve(path));
  const { [PASSWORD]: password, [ENTRY_PASSWORD]: keyPassword } =
    (ca ?? key ?? cert) ? process.env : ({} as NodeJS.ProcessEnv);
  return { ca, key, cert, alias, legacy, version, insecure, password, keyPassword, wording: wordingOf(identityPrefix) };
}

/** For the requests that are generated. They take passwords from the same variables. Undefined without a flag. */
export function tlsChoiceOf(values: TlsValues, address: string): TlsChoice | undefined {
  const { ca, key, cert, alias, legacy, version, insecure, password, keyPassword } = tlsOptionsOf(values);
  if (![ca, key, cert, legacy, version, insecure].some(Boolean)) return undefined;
  return {
    ...{ ca, key, cert, alias, legacy, version, insecure },
    host: /^https?:/i.test(address) && URL.canParse(address) ? new URL(address).hostname : undefined,
    passwordSecret: password && PASSWORD,
    keyPasswordSecret: keyPassword && ENTRY_PASSWORD,
  };
}

function wordingOf(prefix: string): TlsWording {
  return {
    remedies: {
      ca: "--ca FILE",
      identity: `${prefix}key FILE ${prefix}cert FILE`,
      legacy: "--legacy",
      version: "--tls-version 1.2",
      insecure: "--insecure",
    },
    keyOptions: {
      cert: `${prefix}cert`,
      alias: "--alias",
      password: `the variable ${PASSWORD}`,
      keyPassword: `the variable ${ENTRY_PASSWORD}`,
    },
  };
}
