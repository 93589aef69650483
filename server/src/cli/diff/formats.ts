// A comparison for a terminal, for a pull request, and as diagnostics for SARIF.
import { counted, listOf } from "../../base/wording";
import { VERDICTS } from "../../compatibility/model";
import type { ChangePlace, ComparisonReport, ReportedChange } from "../../protocol/comparison";
import type { Diagnostic } from "../../workspace/diagnostics";
import type { InvalidRequest } from "./used";

export interface DiffOutput extends ComparisonReport {
  /** With `--used`. */
  readonly invalid?: readonly InvalidRequest[] | undefined;
}

const HEADINGS = [...VERDICTS, "accepted"] as const;
/** Longer witnesses are only in the JSON. */
const SHOWN_LINES = 60;
/** GitHub refuses a comment of more than 65,536 characters. */
const MARKDOWN_CHARACTERS = 60_000;

function groupsOf({ changes }: DiffOutput): [string, ReportedChange[]][] {
  const headingOf = ({ verdict, accepted }: ReportedChange): string => (accepted === undefined ? verdict : "accepted");
  return HEADINGS.map((heading) => [heading, changes.filter((change) => headingOf(change) === heading)]);
}

export function summaryOf(output: DiffOutput): string {
  const counts = groupsOf(output).flatMap(([heading, { length }]) =>
    length > 0 || heading === "breaking" ? `${length} ${heading}` : [],
  );
  const requests = output.invalid
    ? ` ${counted(output.invalid.length, "request becomes", "requests become")} invalid.`
    : "";
  return (
    (output.changes.length === 0
      ? "No changes."
      : `${counted(output.changes.length, "change")}: ${counts.join(", ")}.`) + requests
  );
}

function reachOf({ operations, direction }: ReportedChange): string {
  if (operations.length === 0) return "";
  return `${direction ? `the ${direction} of ` : ""}${listOf(operations, "and")}`;
}

function placesOf(change: ReportedChange): string {
  const at = (place: ChangePlace | undefined): string => (place ? `${place.file}:${place.line}` : "built in");
  return `${at(change.old)} → ${at(change.new)}`;
}

function shownWitness({ witness, accepted }: ReportedChange): string | undefined {
  if (accepted !== undefined || witness === undefined) return undefined;
  const isShort = witness.split("\n").length <= SHOWN_LINES && witness.length <= 100 * SHOWN_LINES;
  return isShort ? witness : "(It is long: see --format json.)";
}

function claimOf({ direction }: ReportedChange): string {
  return direction === "response" ? "NEW may answer this, and OLD refuses it" : "OLD allows this, and NEW refuses it";
}

export function textOf(output: DiffOutput): string {
  const blocks = groupsOf(output).flatMap(([heading, changes]) =>
    changes.map((change) => {
      const witness = shownWitness(change);
      const lines = [
        reachOf(change) && `in ${reachOf(change)}`,
        placesOf(change),
        change.accepted !== undefined && `because: ${change.accepted}`,
        witness && `${claimOf(change)}:\n${witness.replace(/^/gm, "    ")}`,
      ];
      return [
        `${heading}: ${change.message} [${change.id}]`,
        ...lines.flatMap((line) => (line ? `  ${line}` : [])),
      ].join("\n");
    }),
  );
  const invalid =
    output.invalid?.map(({ file, line, message }) => `${file}:${line}: becomes invalid: ${message}`) ?? [];
  return [...blocks, invalid.join("\n")].filter(Boolean).join("\n\n");
}

/** Witnesses are left out, the last first, until it fits in a comment; then the harmless changes are. */
export function markdownOf(output: DiffOutput): string {
  const head = ["## Contract changes", summaryOf(output), ...output.warnings.map((warning) => `> ${escaped(warning)}`)];
  if (output.invalid?.length) {
    const rows = output.invalid.map(({ file, line, message }) => `- ${code(`${file}:${line}`)}: ${escaped(message)}`);
    head.push("### Requests that become invalid", rows.join("\n"));
  }
  const groups = groupsOf(output).filter(([, changes]) => changes.length > 0);
  let room = MARKDOWN_CHARACTERS - head.join().length;
  const fitting = (text: string): string => (text.length <= room ? ((room -= text.length + 2), text) : "");
  const items = new Map(groups.flatMap(([, changes]) => changes.map((change) => [change, fitting(itemOf(change))])));
  const sections = groups.flatMap(([heading, changes]) => {
    const shown = changes.flatMap((change) =>
      items.get(change) ? items.get(change) + fitting(detailsOf(change)) : [],
    );
    const more =
      changes.length > shown.length ? [`- … and ${changes.length - shown.length} more: see \`--format json\`.`] : [];
    return [`### ${heading.charAt(0).toUpperCase()}${heading.slice(1)}`, [...shown, ...more].join("\n")];
  });
  return [...head, ...sections].join("\n\n");
}

function itemOf(change: ReportedChange): string {
  const reach = reachOf(change) && ` In ${escaped(reachOf(change))}.`;
  const reason = change.accepted === undefined ? "" : ` Accepted: ${escaped(change.accepted)}`;
  return `- ${escaped(change.message)}${reach}${reason}<br>${code(placesOf(change))} ${code(change.id)}`;
}

function detailsOf(change: ReportedChange): string {
  const witness = shownWitness(change);
  if (witness === undefined) return "";
  const fence = "`".repeat(Math.max(3, longestRunIn(witness) + 1));
  const lines = [
    `<details><summary>${claimOf(change)}</summary>`,
    "",
    `${fence}xml`,
    ...witness.split(/\r\n?|\n/),
    fence,
    "",
    "</details>",
  ];
  return `\n${lines.map((line) => line && `  ${line}`).join("\n")}\n`;
}

/** A contract's words must not become markup, a link or a mention. */
function escaped(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*_[\]<>&|~$#]|:(?=\/\/)/g, "\\$&")
    .replace(/@/g, "@&#8203;");
}

function code(text: string): string {
  const ticks = "`".repeat(longestRunIn(text) + 1);
  const padding = ticks.length > 1 ? " " : "";
  return ticks + padding + text.replace(/\s+/g, " ") + padding + ticks;
}

function longestRunIn(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 0);
}

const SEVERITIES = { breaking: "error", risky: "warning", compatible: "information" } as const;

/** Each stands in NEW. Code scanning knows only files, so a place that is none gives way to the one in OLD. */
export function diagnosticsFor(output: DiffOutput): Diagnostic[] {
  const ofChanges = output.changes.flatMap((change): Diagnostic[] => {
    const places = [change.new, change.old].flatMap((place) => place ?? []);
    const place = places.find(({ file }) => !/^(?:https?|git|castile-builtin):/.test(file)) ?? places[0];
    const { verdict, accepted } = change;
    const sentences = [
      change.message,
      `This is ${verdict}${reachOf(change) && ` for ${reachOf(change)}`}.`,
      accepted === undefined ? `Its id is "${change.id}".` : `It is accepted: ${accepted}`,
    ];
    const severity = SEVERITIES[accepted === undefined ? verdict : "compatible"];
    const file = place?.file.replace(/^git:[^:]*:/, "") ?? "";
    return place ? [{ ...place, file, severity, code: change.code, message: sentences.join(" ") }] : [];
  });
  const ofRequests = output.invalid?.map(({ file, line, message }): Diagnostic => {
    return {
      file,
      line,
      column: 1,
      endLine: line,
      endColumn: 1,
      severity: "error",
      code: "request-becomes-invalid",
      message,
    };
  });
  return [...ofChanges, ...(ofRequests ?? [])];
}
