// Ends an exchange that makes no progress, and names its stage.

import { counted } from "../base/wording";
import { HttpFailure, type Progress, type Stage, type Timings } from "./exchange";

export interface WatchOptions {
  /** For the whole exchange. It takes the place of the limit on silence. */
  readonly timeoutSeconds?: number;
  readonly signal?: AbortSignal;
  /** Called as each stage begins, and at most ten times a second within one. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Less than this within the limit on silence is a trickle, which would otherwise hold a request for ever. */
const HEADWAY_BYTES = 16_000;
const PROGRESS_MS = 100;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const STAGES: Record<Stage, { timing: keyof Timings; doing: string; advice: string }> = {
  dns: { timing: "dns", doing: "looking up", advice: "Check your network or VPN" },
  connect: { timing: "connect", doing: "connecting to", advice: "Check the port, and any firewall, VPN or proxy" },
  tunnel: { timing: "connect", doing: "waiting for a tunnel from", advice: "Check that it can reach the server" },
  tls: { timing: "tls", doing: "in the TLS handshake with", advice: "Check that this port speaks https" },
  upload: { timing: "firstByte", doing: "sending the request to", advice: "Check that the server takes this much" },
  wait: { timing: "firstByte", doing: "waiting for an answer from", advice: "The server may still act on the request" },
  download: { timing: "transfer", doing: "reading the answer from", advice: "It stalled, trickles or has no end" },
};

/** Follows one exchange through its stages: times them, reports them, and aborts on a time-out or a cancel. */
export class Watchdog {
  private readonly controller = new AbortController();
  /** Its reason is the `HttpFailure` to report. */
  readonly signal = this.controller.signal;
  private readonly timer: NodeJS.Timeout;
  private readonly spent = { dns: 0, connect: 0, tls: 0, firstByte: 0, transfer: 0, total: 0 };
  private progress: Progress = { stage: "dns", bytes: 0 };
  private peer = "the server";
  private enteredAt?: number;
  private hasSent = false;
  private reportedAt = 0;
  private bytesAtHeadway = 0;

  constructor(
    private readonly options: WatchOptions,
    silenceSeconds: number,
  ) {
    const seconds = options.timeoutSeconds || silenceSeconds;
    this.timer = setTimeout(() => this.expire(seconds), Math.min(seconds * 1000, LONGEST_TIMER_MS));
    if (options.signal?.aborted) this.cancel();
    options.signal?.addEventListener("abort", this.cancel);
  }

  get stage(): Stage {
    return this.progress.stage;
  }

  enter(stage: Stage, { peer = this.peer, total }: { peer?: string; total?: number } = {}): void {
    this.account();
    this.peer = peer;
    this.hasSent ||= stage === "upload" || stage === "wait";
    this.progress = { stage, bytes: 0, total };
    this.madeHeadway();
    this.report();
  }

  moved(count: number): void {
    const bytes = this.progress.bytes + count;
    this.progress = { ...this.progress, bytes };
    if (bytes - this.bytesAtHeadway >= HEADWAY_BYTES) this.madeHeadway();
    if (bytes === this.progress.total || performance.now() - this.reportedAt >= PROGRESS_MS) this.report();
  }

  stop(): Timings {
    clearTimeout(this.timer);
    this.options.signal?.removeEventListener("abort", this.cancel);
    this.account();
    return { ...this.spent };
  }

  readonly cancel = (): void => {
    const outcome = this.hasSent ? "The server may still act on it." : "It had not been sent.";
    this.controller.abort(new HttpFailure("cancelled", `The request was cancelled. ${outcome}`));
  };

  private expire(seconds: number): void {
    const { doing, advice } = STAGES[this.stage];
    const span = `${counted(seconds, "second")}${this.options.timeoutSeconds ? "" : " without progress"}`;
    const message = `Timed out after ${span}, ${doing} ${this.peer}. ${advice}. To wait longer, set "# @timeout SECONDS".`;
    this.controller.abort(new HttpFailure("timeout", message));
  }

  private madeHeadway(): void {
    this.bytesAtHeadway = this.progress.bytes;
    if (!this.options.timeoutSeconds) this.timer.refresh();
  }

  private account(): void {
    const now = performance.now();
    const elapsed = now - (this.enteredAt ?? now);
    this.spent[STAGES[this.stage].timing] += elapsed;
    this.spent.total += elapsed;
    this.enteredAt = now;
  }

  private report(): void {
    this.reportedAt = performance.now();
    this.options.onProgress?.(this.progress);
  }
}
