import type { HttpClient } from "../http/client";
import type { DownloadOptions } from "../http/download";
import type { Fetching } from "./locate";
import { isRemote } from "./uris";

export interface FetchOptions {
  /** Also fetch imports from other origins that are not in the cache. */
  readonly missing?: boolean;
  /** Credentials, headers and TLS settings go to the contract's own origin only. */
  readonly access?: DownloadOptions;
}

/** Lets a contract that is named by URL be fetched, with its imports from the same origin. */
export function fetchingFor(uri: string, client: HttpClient, { missing, access = {} }: FetchOptions = {}): Fetching {
  const origin = isRemote(uri) && URL.canParse(uri) ? new URL(uri).origin : undefined;
  return {
    origin,
    missing,
    async fetch(url) {
      const { download } = await import("../http/download");
      const options = new URL(url).origin === origin ? access : { signal: access.signal };
      const { bytes, charset, url: finalUrl } = await download(client, url, options);
      return { bytes, charset, url: finalUrl };
    },
  };
}
