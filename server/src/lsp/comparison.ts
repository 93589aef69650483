// The editor's comparisons of two contracts. Loaded when the first one is asked for.
import type { CancellationToken } from "vscode-languageserver";
import { Failure } from "../base/problem";
import type { Steps } from "../base/steps";
import { compareSteps } from "../compatibility/compare";
import { type Both, both, SIDES } from "../compatibility/model";
import type { Compared, ComparedSide, CompareParams } from "../protocol";
import { refuseUnreadable, reportedChange, warningSteps } from "../workbench/comparison/report";
import { defaultCacheFolder } from "../workspace/cache-folder";
import type { Contract } from "../workspace/contract";
import { findCommit, hostAt } from "../workspace/git";
import { revisionOf } from "../workspace/graph";
import { paced } from "../workspace/pace";
import type { Project } from "../workspace/project";
import { canonicalUri, fileNameOf, isFile, isRemote, pathOf } from "../workspace/uris";
import { Workspace } from "../workspace/workspace";
import { cancelled } from "./custom-requests";
import { downloading } from "./importing";
import type { Session } from "./session";

export async function compare(session: Session, params: CompareParams, token: CancellationToken): Promise<Compared> {
  const { workspace } = session;
  await session.indexed;
  const root = params.quick ? (await workspace.contractFor(canonicalUri(params.new.uri))).uri : undefined;
  const sides = both((side) => ({ ...params[side], uri: root ?? canonicalUri(params[side].uri) }));
  const fixed = { old: await snapshotOf(session, sides.old, token), new: await snapshotOf(session, sides.new, token) };
  const projects = await Promise.all([sides.new, sides.old].map(({ uri }) => workspace.projects.of(uri)));
  const accepted = projects.find((project) => project.accepted?.size)?.accepted;

  // An edit ends the comparison, which then starts again.
  while (!token.isCancellationRequested) {
    const edits = workspace.documents.edits;
    const old = fixed.old ?? (await workspace.contract(sides.old.uri));
    const contracts = { old, new: fixed.new ?? (await workspace.contract(sides.new.uri)) };
    if (edits !== workspace.documents.edits) continue;
    const stateOf = (): string => SIDES.map((side) => revisionOf(contracts[side].graph)).join();
    const state = stateOf();
    const steps = reportSteps(
      contracts,
      both((side) => fixed[side] !== undefined),
      accepted,
      params.quick ?? false,
    );
    const report = await workspace.withoutSweeps(() =>
      paced(steps, () => !token.isCancellationRequested && stateOf() === state),
    );
    if (report) return report;
  }
  throw cancelled();
}

function* reportSteps(
  contracts: Both<Contract>,
  isFixed: Both<boolean>,
  accepted: Project["accepted"],
  quick: boolean,
): Steps<Compared> {
  refuseUnreadable(contracts);
  const warnings = quick ? [] : yield* warningSteps(contracts);
  const comparison = yield* compareSteps(contracts, quick ? [] : ["breaking", "risky"]);
  const changes = comparison.changes.map((change) => reportedChange(change, accepted));
  const texts = both((side) => {
    const shown = new Set(quick ? [] : comparison.changes.map(({ nodes }) => nodes[side]?.document));
    const unopenable = [...shown].flatMap((document) =>
      document && (isFixed[side] || isRemote(document.uri)) ? document : [],
    );
    return Object.fromEntries(unopenable.map(({ uri, text }) => [uri, text]));
  });
  return { changes, warnings, texts };
}

/** The last contract that was read from git. Warnings while typing ask for the same one again and again. */
const lastRead = new WeakMap<Session, { readonly key: string; readonly contract: Contract }>();

/** Undefined for a side that follows the editor. */
async function snapshotOf(
  session: Session,
  { uri, revision }: ComparedSide,
  token: CancellationToken,
): Promise<Contract | undefined> {
  const { host, settings } = session.workspace;
  if (isRemote(uri)) {
    // Without the cache, so that every document is the server's current one.
    const { fetching } = await downloading(session, uri, token);
    return new Workspace(host, settings).contract(uri, fetching);
  }
  if (revision === undefined) return undefined;
  if (!isFile(uri)) throw new Failure(`${fileNameOf(uri)} is not a file, so it has no revisions. Save it first.`);
  const commit = await findCommit(pathOf(uri), revision);
  const key = `${commit.hash} ${uri}`;
  const known = lastRead.get(session);
  if (known?.key === key) return known.contract;
  const past = hostAt(commit, host, settings.catalogs);
  if (!(await past.read(uri)))
    throw new Failure(`The revision "${revision}" has no ${fileNameOf(uri)}. Choose a later one.`);
  const contract = await new Workspace(past, settings, defaultCacheFolder()).contract(uri);
  lastRead.set(session, { key, contract });
  return contract;
}
