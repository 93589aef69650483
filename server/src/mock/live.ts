// Loads something anew once its files have changed.

import { Failure } from "../base/problem";
import type { Host } from "../workspace/host";
import { stampOf } from "../workspace/stamps";
import { isFile, pathOf } from "../workspace/uris";

/** Looking for changes takes at most about one part in this many of a busy mock's time. */
const REST_FACTOR = 50;
const LONGEST_REST_MS = 200;

/**
 * A value that is loaded again once any file that went into it, or was looked for in vain, has changed. It looks when
 * it is asked, so it needs no watcher, and a request that follows a save meets the saved file.
 */
export class Live<Value> {
  private stamps = new Map<string, string>();
  private restsUntil = 0;
  private value: Promise<Value>;
  private loading = false;

  /** `load` must read through the host that it is given, before it ends. Where a reload fails, the last value stays. */
  constructor(
    private readonly host: Host,
    private readonly load: (host: Host, isReload: boolean) => Promise<Value>,
    private readonly onFailure: (failure: Error) => void,
  ) {
    this.value = this.loaded(false);
  }

  current(): Promise<Value> {
    const start = performance.now();
    if (this.loading || start < this.restsUntil) return this.value;
    const changed = [...this.stamps].some(([path, stamp]) => stampOf(path) !== stamp);
    const end = performance.now();
    this.restsUntil = end + Math.min((end - start) * REST_FACTOR, LONGEST_REST_MS);
    if (!changed) return this.value;
    const last = this.value;
    return (this.value = this.loaded(true).catch((error: unknown) => {
      this.onFailure(error instanceof Error ? error : new Failure(String(error)));
      return last;
    }));
  }

  private async loaded(isReload: boolean): Promise<Value> {
    const stamps = (this.stamps = new Map<string, string>());
    const noted = (uri: string): string => {
      if (this.loading && isFile(uri) && !stamps.has(pathOf(uri))) stamps.set(pathOf(uri), stampOf(pathOf(uri)));
      return uri;
    };
    this.loading = true;
    try {
      const { host } = this;
      return await this.load(
        { ...host, read: (uri) => host.read(noted(uri)), list: (uri) => host.list(noted(uri)) },
        isReload,
      );
    } finally {
      this.loading = false;
    }
  }
}
