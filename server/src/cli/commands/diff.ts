import { Failure } from "../../base/problem";
import { atOnce } from "../../base/steps";
import { CODES } from "../../compatibility/codes";
import { compareSteps } from "../../compatibility/compare";
import { both, VERDICTS } from "../../compatibility/model";
import { refuseUnreadable, reportedChange, warningSteps } from "../../workbench/comparison/report";
import { isFile, uriOfPath } from "../../workspace/uris";
import { exactly, formatOf, readArguments } from "../arguments";
import { CONTRACT_HELP, CONTRACT_OPTIONS, openWorkspace } from "../contracts";
import { diagnosticsFor, type DiffOutput, markdownOf, summaryOf, textOf } from "../diff/formats";
import { loadSide } from "../diff/sides";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { printable, printJson } from "../output";
import { tuneForShortRun } from "../tuning";

const OPTIONS = {
  ...CONTRACT_OPTIONS,
  format: { type: "string" },
  "fail-on": { type: "string" },
  used: { type: "string", multiple: true },
} as const;

export const help: Help = {
  usage: ["OLD NEW", "git:REVISION:PATH NEW"],
  options: [
    ["--format text|json|markdown|sarif", "How to print the changes."],
    ["--fail-on breaking|risky", "The least verdict that gives status 1. By default, breaking."],
    ["--used PATH", "Keep only what touches the requests in this file or folder. May be repeated."],
    ...CONTRACT_HELP,
  ],
};

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("diff", args, OPTIONS);
  const [old, now] = exactly("diff", positionals, "OLD contract", "NEW contract");
  const format = formatOf(values.format, "text", "json", "markdown", "sarif");
  const { "fail-on": least = "breaking" } = values;
  if (least !== "breaking" && least !== "risky")
    throw new Failure(`--fail-on takes breaking or risky, not "${least}".`);

  tuneForShortRun();
  const sides = { old: await loadSide(old, values), new: await loadSide(now, values) };
  const contracts = both((side) => sides[side].contract);
  refuseUnreadable(contracts);
  const failing = VERDICTS.slice(0, VERDICTS.indexOf(least) + 1);
  const comparison = atOnce(compareSteps(contracts, failing));
  const workspace = openWorkspace(values);
  const used = values.used && (await (await import("../diff/used")).usedChanges(values.used, comparison, workspace));
  const homes = [contracts.new.uri, contracts.old.uri, uriOfPath("castile.json")].filter(isFile);
  const projects = await Promise.all(homes.map((uri) => workspace.projects.of(uri)));
  const accepted = projects.find((project) => project.accepted?.size)?.accepted;
  const output: DiffOutput = {
    changes: (used ?? comparison).changes.map((change) =>
      reportedChange(change, accepted, (uri, side) => sides[side].nameOf(uri)),
    ),
    warnings: atOnce(warningSteps(contracts)),
    invalid: used?.invalid,
  };

  if (format === "json") printJson(output);
  else if (format === "sarif") printJson((await import("../sarif")).sarifOf(diagnosticsFor(output), ruleOf));
  else if (format === "markdown") console.log(printable(markdownOf(output)));
  else if (output.changes.length + (output.invalid?.length ?? 0) > 0) console.log(printable(textOf(output)));
  for (const warning of output.warnings) console.error(printable(`warning: ${warning}`));
  if (format === "text") console.error(summaryOf(output));

  const fails = output.changes.some(
    ({ verdict, accepted: reason }) => reason === undefined && failing.includes(verdict),
  );
  return fails ? EXIT.findings : EXIT.fine;
}

function ruleOf(code: string): { summary: string; advice: string } {
  const summary = (CODES as Record<string, string | undefined>)[code];
  return summary
    ? { summary, advice: 'To accept a change, give its id a reason under "accepted" in castile.json.' }
    : { summary: "NEW refuses a request that OLD allows.", advice: "Bring the request up to date." };
}
