import { CIPHERS, DIGESTS, KEY_IDENTIFIERS, KEY_TRANSPORTS, SIGNATURES } from "./algorithms";
import { PART_NAMES } from "./parts";
import type { SecurityStep } from "./steps";

export interface StepDescription {
  readonly summary: string;
  readonly arguments: readonly ArgumentDescription[];
}

export interface ArgumentDescription {
  readonly name: string;
  /** Known by its place, written as `name=value`, or the bare name. */
  readonly form: "positional" | "option" | "flag";
  /** A `choice` is one of `values`; `parts` is a list of `values` and element names, with commas between. */
  readonly type: "text" | "secret" | "path" | "seconds" | "choice" | "parts";
  readonly summary: string;
  readonly required?: boolean;
  readonly values?: Readonly<Record<string, { readonly summary: string }>>;
  readonly default?: string;
}

type Type = ArgumentDescription["type"];
type Details = Partial<ArgumentDescription>;

function option(name: string, type: Type, summary: string, details: Details = {}): ArgumentDescription {
  return { name, form: "option", type, summary, ...details };
}

function choice(name: string, summary: string, values: Details["values"], usual?: string): ArgumentDescription {
  return option(name, "choice", summary, { values, default: usual });
}

function parts(summary: string, usual: string): ArgumentDescription {
  return option("parts", "parts", summary, { values: PART_NAMES, default: usual });
}

const SWITCH = { on: { summary: "Send it" }, off: { summary: "Leave it out" } };
const PASSWORD = option("password", "secret", "The password of the file");
const ALIAS = option("alias", "text", "Which entry of a store that has several");
const KEY = [
  option("key", "path", "Your private key: a PEM, DER, PKCS#12 or JKS file", { required: true }),
  PASSWORD,
  ALIAS,
  option("keypassword", "secret", "The password of the key, where it differs from the store's"),
];

/** All that may follow `@wss`. Reading, completion and hover share it. */
export const SECURITY_STEPS: Readonly<Record<SecurityStep["kind"], StepDescription>> = {
  username: {
    summary: "Adds a UsernameToken",
    arguments: [
      option("USER", "text", "The user's name", { form: "positional", required: true }),
      option("PASSWORD", "secret", "The password; without one the token holds only the name", { form: "positional" }),
      option("digest", "text", "Sends a digest in place of the password", { form: "flag" }),
      choice("nonce", "A random value against replay; on with digest, otherwise off", SWITCH),
      choice("created", "The time of creation; on with digest, otherwise off", SWITCH),
    ],
  },
  timestamp: {
    summary: "Adds a Timestamp",
    arguments: [
      option("SECONDS", "seconds", "How long the message is valid", { form: "positional", default: "300" }),
      choice("milliseconds", "Whether the header's times have milliseconds", SWITCH, "on"),
    ],
  },
  sign: {
    summary: "Signs parts of the request with your X.509 key",
    arguments: [
      ...KEY,
      option("cert", "path", "Your certificate, where the key's file does not hold it"),
      parts("What to sign", "body,timestamp?,addressing"),
      choice("signature", "The signature algorithm", SIGNATURES, "rsa-sha256"),
      choice("digest", "The digest of each part; by default the hash of the signature algorithm", DIGESTS),
      choice("keyid", "How the service learns which certificate signed", KEY_IDENTIFIERS, "bst"),
      option("prefixes", "text", "The inclusive prefix list, with commas between; #default is the default namespace"),
    ],
  },
  encrypt: {
    summary: "Encrypts parts of the request for the service's certificate",
    arguments: [
      option("cert", "path", "The service's certificate: a PEM, DER, PKCS#12 or JKS file", { required: true }),
      PASSWORD,
      ALIAS,
      parts("What to encrypt", "body"),
      choice("cipher", "The cipher for the data", CIPHERS, "aes256-gcm"),
      choice("transport", "The cipher for the data's key", KEY_TRANSPORTS, "rsa-oaep"),
      choice("keyid", "How the service learns which certificate was used", KEY_IDENTIFIERS, "issuer"),
    ],
  },
  header: {
    summary: "Sets the attributes of the request's Security header",
    arguments: [
      option("actor", "text", "The URI of the node that the header is for: its actor, or in SOAP 1.2 its role"),
      choice("mustunderstand", "Whether the header has mustUnderstand", SWITCH, "on"),
    ],
  },
  verify: {
    summary: "Demands that a certificate you trust has signed the response",
    arguments: [
      option("trust", "path", "The service's certificate, or its authority's", { required: true }),
      PASSWORD,
      parts("What must be signed", "body"),
      option("skew", "seconds", "By how many seconds the service's clock may differ from yours"),
    ],
  },
  decrypt: { summary: "Decrypts the response with your key", arguments: KEY },
};

/** As in `@wss timestamp [SECONDS] [milliseconds=]`. */
export function usageOf(kind: SecurityStep["kind"]): string {
  const words = SECURITY_STEPS[kind].arguments.map(({ name, form, type, required }) => {
    const word = form === "option" ? `${name}=${type === "path" ? "FILE" : ""}` : name;
    return required ? word : `[${word}]`;
  });
  return ["@wss", kind, ...words].join(" ");
}
