import { createHash, randomBytes } from "node:crypto";
import { Failure } from "../../base/problem";
import { NS } from "../../xml/namespaces";
import { childNamed } from "../../xml/tree";
import { TOKEN_TYPES } from "../algorithms";
import { newId, withId, wsse, wsu } from "../drafts";
import type { TimestampStep, UsernameStep } from "../steps";
import { addition, change, isOperation, type Outgoing } from "./header";

export interface Clock {
  readonly now: Date;
  readonly milliseconds: boolean;
}

const NOT_XML = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;

export function addUsernameToken(request: Outgoing, step: UsernameStep, clock: Clock): Outgoing {
  if (childNamed(request.security, NS.wsse, "UsernameToken")) throw alreadyThere("UsernameToken", "username");
  const nonce = step.nonce ? randomBytes(16) : undefined;
  const created = step.created ? timeOf(clock) : undefined;
  const password = step.digest ? passwordDigest(nonce, created, step.password ?? "") : step.password;
  if (NOT_XML.test(`${step.user} ${password}`)) {
    throw new Failure("The user name or password of @wss username has a control character, which XML cannot carry.");
  }
  const Type = step.digest ? TOKEN_TYPES.passwordDigest : TOKEN_TYPES.passwordText;
  const token = wsse(
    "UsernameToken",
    {},
    wsse("Username", {}, step.user),
    password === undefined ? undefined : wsse("Password", { Type }, password),
    nonce && wsse("Nonce", { EncodingType: TOKEN_TYPES.base64 }, nonce.toString("base64")),
    created && wsu("Created", {}, created),
  );
  return change(request, [addition(request, [withId(newId("UsernameToken"), token)], isOperation)]);
}

export function addTimestamp(request: Outgoing, { seconds }: TimestampStep, clock: Clock): Outgoing {
  if (childNamed(request.security, NS.wsu, "Timestamp")) throw alreadyThere("Timestamp", "timestamp");
  const times = [wsu("Created", {}, timeOf(clock)), wsu("Expires", {}, timeOf(clock, seconds))];
  // First in the header suits the Strict, Lax and LaxTsFirst layouts alike.
  return change(request, [addition(request, [withId(newId("TS"), wsu("Timestamp", {}, ...times))], () => true)]);
}

// UsernameToken Profile 1.1 §3.1: the nonce counts as its bytes, not as its base64.
function passwordDigest(nonce: Buffer | undefined, created: string | undefined, password: string): string {
  return createHash("sha1")
    .update(nonce ?? "")
    .update(created ?? "")
    .update(password)
    .digest("base64");
}

function timeOf({ now, milliseconds }: Clock, secondsLater = 0): string {
  const time = new Date(now.getTime() + secondsLater * 1000).toISOString();
  return milliseconds ? time : time.replace(/\.\d+/, "");
}

function alreadyThere(token: string, step: string): Failure {
  return new Failure(`The Security header already has a ${token}, and may have only one. Remove it, or @wss ${step}.`);
}
