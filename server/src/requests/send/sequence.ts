// Runs requests one after another: each row of their data, their pauses, and their retries.

import { setTimeout as sleep } from "node:timers/promises";
import { unlessFailure } from "../../base/problem";
import { argumentNamed, directiveNamed } from "../syntax/directives";
import type { Directive, Request } from "../syntax/model";
import { retriesOf, waitOf } from "../syntax/pacing";
import type { SendResult } from "./outcome";
import type { Run } from "./run";

export interface Sending {
  send(request: Request): Promise<SendResult>;
  skip(request: Request, reason: string): SendResult;
}

export function skipReasonIn(directives: readonly Directive[]): string | undefined {
  const skip = directiveNamed(directives, "skip");
  return skip && (argumentNamed(skip, "REASON")?.text ?? "");
}

export async function* sendInOrder(
  run: Run,
  requests: readonly Request[],
  sending: Sending,
): AsyncIterable<SendResult> {
  const { signal, sendsSkipped } = run.options;
  const reasonOf = (request: Request): string | undefined =>
    sendsSkipped ? undefined : skipReasonIn(request.directives);
  for (const group of groupsOf(requests)) {
    const first = group.find((request) => reasonOf(request) === undefined);
    // Where the rows cannot be read, each request is tried once, and says why.
    const rows = first && (await run.rowsOf(first).catch(unlessFailure));
    for (const index of rows?.keys() ?? [undefined]) {
      run.startRow(index);
      for (const request of group) {
        if (signal?.aborted) return;
        const reason = reasonOf(request);
        if (reason === undefined) yield await untilPassed(request, sending, signal);
        else if (!index) yield sending.skip(request, reason);
      }
    }
  }
}

/** Neighbours with the same `@data` run together, row by row. */
function groupsOf(requests: readonly Request[]): Request[][] {
  const groups: Request[][] = [];
  let last: string | undefined;
  for (const request of requests) {
    const path = argumentNamed(directiveNamed(request.directives, "data"), "PATH")?.text;
    if (path !== undefined && path === last) groups.at(-1)?.push(request);
    else groups.push([request]);
    last = path;
  }
  return groups;
}

async function untilPassed(request: Request, sending: Sending, signal: AbortSignal | undefined): Promise<SendResult> {
  const pause = (ms: number): Promise<unknown> | undefined =>
    ms > 0 ? sleep(ms, undefined, { signal }).catch(() => undefined) : undefined;
  const { times, pauseMs } = retriesOf(request.directives);
  await pause(waitOf(request.directives));
  for (let left = times; ; left--) {
    const result = await sending.send(request);
    const { verdict, failure } = result.masked;
    if (verdict === "passed" || left === 0 || failure?.kind === "not-sent" || signal?.aborted) return result;
    await result.dispose();
    await pause(pauseMs);
  }
}
