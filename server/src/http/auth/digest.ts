import { createHash, randomBytes } from "node:crypto";
import type { Payload } from "../../codecs/payload";
import type { Login } from "../addresses";
import type { Challenge } from "./challenges";

export interface DigestTarget {
  readonly method: string;
  /** As in the request line. */
  readonly target: string;
  readonly body?: Payload;
}

/** The strongest first. */
const HASHES = new Map([
  ["SHA-512-256", "sha512-256"],
  ["SHA-256", "sha256"],
  ["MD5", "md5"],
]);

export function strongestDigest(challenges: readonly Challenge[]): Challenge | undefined {
  const digests = challenges.filter(({ scheme }) => scheme.toLowerCase() === "digest");
  return [...HASHES.values()].flatMap((hash) => digests.filter((digest) => hashOf(digest) === hash))[0];
}

/** RFC 7616 §3.4, and RFC 2069 for a server that names no `qop`. */
export async function digestAuthorization(
  challenge: Challenge,
  { user, password }: Login,
  { method, target, body }: DigestTarget,
  count = 1,
  cnonce = randomBytes(16).toString("hex"),
): Promise<string> {
  const hashName = hashOf(challenge) ?? "md5";
  const hash = (...parts: string[]): string => createHash(hashName).update(parts.join(":")).digest("hex");
  const {
    realm = "",
    nonce = "",
    algorithm,
    opaque,
    qop: offered,
    userhash,
  } = Object.fromEntries(challenge.parameters);
  const qop = ["auth", "auth-int"].find((name) => offered?.split(",").some((it) => it.trim().toLowerCase() === name));
  const nc = count.toString(16).padStart(8, "0");
  const hidesUser = userhash?.toLowerCase() === "true";

  const secret = hash(user, realm, password);
  const a1 = /-sess$/i.test(algorithm ?? "") ? hash(secret, nonce, cnonce) : secret;
  const a2 = qop === "auth-int" ? hash(method, target, await hashBody(hashName, body)) : hash(method, target);
  const fields = [
    `username=${quote(hidesUser ? hash(user, realm) : user)}`,
    `realm=${quote(realm)}`,
    `nonce=${quote(nonce)}`,
    `uri=${quote(target)}`,
    algorithm && `algorithm=${algorithm}`,
    `response="${qop ? hash(a1, nonce, nc, cnonce, qop, a2) : hash(a1, nonce, a2)}"`,
    qop && `qop=${qop}, nc=${nc}, cnonce="${cnonce}"`,
    opaque !== undefined && `opaque=${quote(opaque)}`,
    hidesUser && "userhash=true",
  ];
  return `Digest ${fields.filter(Boolean).join(", ")}`;
}

function hashOf({ parameters }: Challenge): string | undefined {
  return HASHES.get((parameters.get("algorithm") ?? "MD5").toUpperCase().replace(/-SESS$/, ""));
}

async function hashBody(hashName: string, body: Payload | undefined): Promise<string> {
  const hash = createHash(hashName);
  for await (const chunk of body?.open() ?? []) hash.update(chunk);
  return hash.digest("hex");
}

function quote(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}
