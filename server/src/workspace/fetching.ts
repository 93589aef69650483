import { type Login, loginOf } from "../http/addresses";
import type { HttpClient } from "../http/client";
import type { CredentialsNeeded, DownloadOptions } from "../http/download";
import type { Fetching } from "./locate";
import { canonicalUri, isRemote } from "./uris";

export interface FetchOptions {
  /** Also fetch imports from other origins that are not in the cache. */
  readonly missing?: boolean;
  /** Credentials, headers and TLS settings go to the contract's own origin only. */
  readonly access?: DownloadOptions;
  /** Asked after a 401. The answer goes to the origin that asked, and to no other; undefined gives up. */
  readonly askForLogin?: (challenge: CredentialsNeeded) => Promise<Login | undefined>;
}

const MOST_LOGIN_ATTEMPTS = 3;

/** Lets a contract that is named by URL be fetched, with its imports from the same origin. */
export function fetchingFor(address: string, client: HttpClient, options: FetchOptions = {}): Fetching {
  const { missing, access = {}, askForLogin } = options;
  const root = isRemote(address) && URL.canParse(address) ? new URL(address) : undefined;
  const logins = new Map<string, Login>();
  const written = root && loginOf(root);
  if (written) logins.set(root.origin, written);
  return {
    origin: root?.origin,
    missing,
    async fetch(requested) {
      const { CredentialsNeeded, download } = await import("../http/download");
      for (let url = requested, attempt = 1; ; attempt++) {
        const { origin } = new URL(url);
        const allowed = origin === root?.origin ? access : { signal: access.signal };
        try {
          const result = await download(client, url, {
            ...allowed,
            credentials: logins.get(origin) ?? allowed.credentials,
          });
          return { bytes: result.bytes, charset: result.charset, url: canonicalUri(result.url) };
        } catch (error) {
          if (!(error instanceof CredentialsNeeded) || attempt > MOST_LOGIN_ATTEMPTS) throw error;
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
