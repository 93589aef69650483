import { NS } from "../../xml/namespaces";
import { childrenNamed, type XmlElement } from "../../xml/tree";
import type { Demands, Policy, UsernameDemand } from "./model";

export interface DemandedDirective {
  /** Without its `@`. */
  readonly name: "wss" | "auth" | "tls";
  readonly args: readonly string[];
  /** To follow the `# ` of a request file. */
  readonly line: string;
  /** Reads as "the service demands …". */
  readonly reason: string;
  /** The request is accepted without it; it is for reading or checking the answer. */
  readonly forResponse: boolean;
}

/** What a request has already. */
export interface WrittenRequest {
  /** Names without their `@`, and words without their quotes. */
  readonly directives: readonly { readonly name: string; readonly args: readonly string[] }[];
  /** The names of its HTTP headers. */
  readonly headers?: readonly string[];
  readonly envelope?: XmlElement;
}

const USER = "{{$secret SERVICE_USER}}";
const PASSWORD = "{{$secret SERVICE_PASSWORD}}";
const OUR_KEY = ["key=client.p12", "password={{$secret KEY_PASSWORD}}"];
const THEIR_CERTIFICATE = "service.crt";

/** The directives for a generated request, in the order in which they must apply. */
export function directivesFor(demands: Demands): DemandedDirective[] {
  const { httpAuthentication: scheme, username, encryption, response } = demands;
  const signing = demands.signatures.map(({ parts, signature, digest, keyIdentifier }) =>
    directive("wss", "a signature", [
      "sign",
      ...OUR_KEY,
      ...partsOption(parts),
      ...option("signature", signature, "rsa-sha256"),
      ...option("digest", digest, signature.replace("rsa-", "")),
      ...option("keyid", keyIdentifier, "bst"),
    ]),
  );
  const encrypting =
    encryption &&
    directive("wss", "encryption", [
      "encrypt",
      `cert=${THEIR_CERTIFICATE}`,
      ...partsOption(encryption.parts, "body"),
      ...option("cipher", encryption.cipher, "aes256-gcm"),
      ...option("transport", encryption.transport, "rsa-oaep"),
      ...option("keyid", encryption.keyIdentifier, "issuer"),
    ]);
  const verifying = ["verify", `trust=${THEIR_CERTIFICATE}`, ...partsOption(response.signed, "body")];
  return [
    demands.clientCertificate && directive("tls", "a client certificate", OUR_KEY),
    scheme && directive("auth", "HTTP authentication", [scheme === "negotiate" ? "ntlm" : scheme, USER, PASSWORD]),
    demands.timestamp && directive("wss", "a timestamp", ["timestamp"]),
    username && directive("wss", "a UsernameToken", ["username", USER, ...usernameWords(username)]),
    ...(demands.encryptBeforeSigning ? [encrypting, ...signing] : [...signing, encrypting]),
    response.encrypted && directive("wss", "a key for its encrypted response", ["decrypt", ...OUR_KEY]),
    response.signed.length > 0 && directive("wss", "a check of its signed response", verifying),
  ].filter((one) => typeof one === "object");
}

/**
 * The directives that a request lacks, for the alternative that it comes nearest to. Only the kinds of directive are
 * compared: services often take other algorithms than they advertise. Tokens written by hand count.
 */
export function missingDirectives(policy: Policy, request: WrittenRequest): DemandedDirective[] {
  const usable = policy.otherwise.filter(
    ({ unsupported, unknown }) => unsupported.length === 0 && unknown.length <= policy.unknown.length,
  );
  const lacks = [policy, ...usable].map((demands) => {
    const present = kindsIn(request);
    return directivesFor(demands).filter((demanded) => {
      const index = present.indexOf(kindOf(demanded));
      if (index >= 0) present.splice(index, 1);
      return index < 0;
    });
  });
  return lacks.reduce((least, next) => (next.length < least.length ? next : least));
}

const WRITTEN_KINDS = new Map([
  ["UsernameToken", "wss username"],
  ["Timestamp", "wss timestamp"],
  ["Signature", "wss sign"],
  ["EncryptedKey", "wss encrypt"],
]);

function kindsIn({ directives, headers = [], envelope }: WrittenRequest): string[] {
  const blocks = envelope ? childrenNamed(envelope, envelope.namespace, "Header") : [];
  const tokens = blocks
    .flatMap((header) => childrenNamed(header, NS.wsse, "Security"))
    .flatMap(({ children }) => children);
  return [
    ...directives.map(kindOf),
    ...headers.filter((name) => name.toLowerCase() === "authorization").map(() => "auth"),
    ...tokens.flatMap(({ localName }) => WRITTEN_KINDS.get(localName) ?? []),
  ];
}

function kindOf({ name, args }: WrittenRequest["directives"][number]): string {
  if (name === "tls") return args.some((word) => word.startsWith("key=")) ? "tls key" : "tls";
  return name === "wss" ? `wss ${args[0]}` : name;
}

function directive(name: DemandedDirective["name"], reason: string, args: readonly string[]): DemandedDirective {
  const forResponse = args[0] === "decrypt" || args[0] === "verify";
  return { name, args, line: [`@${name}`, ...args].join(" "), reason, forResponse };
}

function option(name: string, value: string, usual?: string): string[] {
  return value === usual ? [] : [`${name}=${value}`];
}

/** A contract's names go into a request file, so one that could end the word or spell a variable is left out. */
function partsOption(parts: readonly string[], usual = ""): string[] {
  const safe = parts.filter((part) => /^(\{[^\s\p{Cc}{}"]*\})?([\p{L}_][\p{L}\p{N}_.-]*\??|\*)$/u.test(part));
  return safe.length === 0 ? [] : option("parts", safe.join(","), usual);
}

function usernameWords({ password, nonce, created }: UsernameDemand): string[] {
  if (password === "none") return [];
  if (password === "digest") return [PASSWORD, "digest"];
  return [PASSWORD, ...(nonce ? ["nonce=on"] : []), ...(created ? ["created=on"] : [])];
}
