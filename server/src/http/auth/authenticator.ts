import type { Login } from "../addresses";
import type { HttpResponse } from "../exchange";
import { headerValues } from "../headers";
import { type Challenge, parseChallenges } from "./challenges";
import { digestAuthorization, type DigestTarget, strongestDigest } from "./digest";
import { authenticateMessage, NEGOTIATE_MESSAGE, type NtlmContext } from "./ntlm";

/** "any" answers with the strongest of NTLM, Digest and Basic that the server offers. */
export type Auth =
  | ({ readonly scheme: "basic" | "digest" | "ntlm" | "any" } & Login)
  | { readonly scheme: "bearer"; readonly token: string };

type Step =
  | { readonly kind: "unasked" | "basic" | "bearer" }
  | { readonly kind: "digest"; readonly challenge: Challenge; readonly renewed: boolean; count: number }
  | { readonly kind: "ntlm-negotiate" | "ntlm-done"; readonly scheme: string }
  | { readonly kind: "ntlm-authenticate"; readonly scheme: string; readonly challenge: Buffer };

/** Our side of the dialogue with one server or proxy. Refused credentials are not tried again: that locks accounts. */
export class Authenticator {
  private step: Step;

  constructor(
    readonly auth: Auth,
    /** Whether to open with Basic, before any challenge. */
    eager = auth.scheme === "basic",
  ) {
    this.step = { kind: auth.scheme === "bearer" ? "bearer" : eager ? "basic" : "unasked" };
  }

  /** Whether the next request is sure to be challenged, so that it needs no body. */
  get isNegotiating(): boolean {
    return this.step.kind === "ntlm-negotiate";
  }

  /** NTLM authenticates a connection: the next request means nothing on another. */
  get needsSameConnection(): boolean {
    return this.step.kind === "ntlm-authenticate";
  }

  get hasTried(): boolean {
    return this.step.kind !== "unasked";
  }

  /** The value of the authorization header for the next request. */
  async authorization(request: DigestTarget & NtlmContext): Promise<string | undefined> {
    const { auth, step } = this;
    if (auth.scheme === "bearer") return `Bearer ${auth.token}`;
    switch (step.kind) {
      case "basic":
        return `Basic ${Buffer.from(`${auth.user}:${auth.password}`).toString("base64")}`;
      case "digest":
        return digestAuthorization(step.challenge, auth, request, ++step.count);
      case "ntlm-negotiate":
        return `${step.scheme} ${NEGOTIATE_MESSAGE.toString("base64")}`;
      case "ntlm-authenticate":
        this.step = { kind: "ntlm-done", scheme: step.scheme };
        return `${step.scheme} ${authenticateMessage(step.challenge, auth, request).toString("base64")}`;
      default:
        return undefined;
    }
  }

  /** Takes a 401 or a 407, and tells whether there is an answer to it. */
  accept(response: HttpResponse): boolean {
    const next = this.nextStep(challengesOf(response));
    if (next) this.step = next;
    return next !== undefined;
  }

  /** For a new connection to a proxy that has let us through before. */
  restart(): void {
    if (this.step.kind === "ntlm-done") this.step = { kind: "ntlm-negotiate", scheme: this.step.scheme };
  }

  private nextStep(challenges: readonly Challenge[]): Step | undefined {
    const { auth, step } = this;
    const offered = (name: string): Challenge | undefined =>
      challenges.find(({ scheme }) => scheme.toLowerCase() === name.toLowerCase());
    const allows = (scheme: string): boolean => auth.scheme === scheme || auth.scheme === "any";
    const digest = strongestDigest(challenges);

    if (step.kind === "ntlm-negotiate") {
      const token = offered(step.scheme)?.token;
      if (!token) return undefined;
      return { kind: "ntlm-authenticate", scheme: step.scheme, challenge: Buffer.from(token, "base64") };
    }
    if (step.kind === "digest") {
      const stale = digest?.parameters.get("stale")?.toLowerCase() === "true";
      return digest && stale && !step.renewed
        ? { kind: "digest", challenge: digest, renewed: true, count: 0 }
        : undefined;
    }
    if (step.kind !== "unasked" && (step.kind !== "basic" || offered("basic"))) return undefined;
    if (allows("ntlm") && offered("ntlm")) return { kind: "ntlm-negotiate", scheme: "NTLM" };
    if (allows("digest") && digest) return { kind: "digest", challenge: digest, renewed: false, count: 0 };
    if (allows("basic") && offered("basic")) return { kind: "basic" };
    // Windows takes bare NTLM messages under Negotiate too. It comes last because other servers mean Kerberos by it.
    return allows("ntlm") && offered("negotiate") ? { kind: "ntlm-negotiate", scheme: "Negotiate" } : undefined;
  }
}

/** The schemes that a 401 or a 407 offers, each once. */
export function offeredSchemes(response: HttpResponse): string[] {
  return [...new Set(challengesOf(response).map(({ scheme }) => scheme))];
}

function challengesOf({ status, headers }: HttpResponse): Challenge[] {
  return parseChallenges(headerValues(headers, status === 407 ? "Proxy-Authenticate" : "WWW-Authenticate"));
}
