// Permission and credentials to download a contract's documents.

import { type Login, loginOf } from "../http/addresses";
import type { HttpClient } from "../http/client";
import type { CredentialsNeeded, DownloadOptions } from "../http/download";
import { TlsFailure, tlsForOtherOrigin, type TlsOptions } from "../http/tls-options";
import type { Fetching } from "./locate";
import { canonicalUri, isRemote } from "./uris";

export interface FetchOptions {
  /** Also fetch imports from other origins that are not in the cache. */
  readonly missing?: boolean;
  /** Credentials and headers go to the contract's own origin only. */
  readonly access?: DownloadOptions;
  /** Whom `access.tls` is meant for: by default the contract's origin, or every origin for a contract on disk. */
  readonly tlsOwner?: URL | undefined;
  /** Asked after a failure that other TLS options may cure. They go to that origin only; undefined gives up. */
  readonly askForTls?: (failure: TlsFailure, current: TlsOptions) => Promise<TlsOptions | undefined>;
  /** Asked after a 401. The answer goes to the origin that asked, and to no other; undefined gives up. */
  readonly askForLogin?: (challenge: CredentialsNeeded) => Promise<Login | undefined>;
}

const MOST_LOGIN_ATTEMPTS = 3;
const MOST_TLS_ATTEMPTS = 10;

/** Lets a contract that is named by URL be fetched, with its imports from the same origin. */
export function fetchingFor(address: string, client: HttpClient, options: FetchOptions = {}): Fetching {
  const { missing, access = {}, askForLogin, askForTls } = options;
  const root = isRemote(address) && URL.canParse(address) ? new URL(address) : undefined;
  const logins = new Map<string, Login>();
  const written = root && loginOf(root);
  if (written) logins.set(root.origin, written);

  const owner = options.tlsOwner ?? root;
  const chosen = new Map<string, TlsOptions>();
  const tlsFor = (url: URL): TlsOptions => {
    const given = (owner && chosen.get(owner.origin)) ?? access.tls ?? {};
    const usual = !owner || url.origin === owner.origin ? given : tlsForOtherOrigin(given, owner, url);
    return chosen.get(url.origin) ?? (askForTls ? { ...usual, wording: given.wording } : usual);
  };
  /** One question at a time: imports load side by side, and an answer may serve them all. */
  let questions = Promise.resolve(true);
  const refused = new Set<string>();
  const askOnce = (failure: TlsFailure, tried: TlsOptions | undefined): Promise<boolean> =>
    (questions = questions.then(async () => {
      const { url } = failure.trouble;
      if (refused.has(url.origin) || chosen.get(url.origin) !== tried) return !refused.has(url.origin);
      const answer = await askForTls?.(failure, tlsFor(url));
      if (answer) chosen.set(url.origin, answer);
      else refused.add(url.origin);
      return answer !== undefined;
    }));

  return {
    origin: root?.origin,
    missing,
    async fetch(requested) {
      const { CredentialsNeeded, download } = await import("../http/download");
      for (let url = requested, attempt = 1, retries = 0; ;) {
        const { origin } = new URL(url);
        const allowed = origin === root?.origin ? access : { signal: access.signal };
        const tried = chosen.get(origin);
        try {
          const result = await download(client, url, {
            ...allowed,
            tls: tlsFor(new URL(url)),
            credentials: logins.get(origin) ?? allowed.credentials,
          });
          return { bytes: result.bytes, charset: result.charset, url: canonicalUri(result.url) };
        } catch (error) {
          if (error instanceof TlsFailure && askForTls && !error.isOfProxy && retries++ < MOST_TLS_ATTEMPTS) {
            // After a redirect, what is chosen for the other origin applies only to a request that starts there.
            const failed = error.trouble.url;
            if (!(await askOnce(error, failed.origin === origin ? tried : undefined))) throw error;
            if (failed.origin !== origin) url = failed.href;
            continue;
          }
          if (!(error instanceof CredentialsNeeded) || attempt++ > MOST_LOGIN_ATTEMPTS) throw error;
          // A redirect may have led to an origin whose login is known already.
          const asking = new URL((url = error.url)).origin;
          const login = (asking !== origin && logins.get(asking)) || (await askForLogin?.(error));
          if (!login) throw error;
          logins.set(asking, login);
        }
      }
    },
  };
}
