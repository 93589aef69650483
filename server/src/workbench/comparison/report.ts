// What the command and the editor both do around a comparison: vet the two sides, and put the changes as plain data.
import { createHash } from "node:crypto";
import { positionAt } from "../../base/lines";
import { Failure, type Problem } from "../../base/problem";
import { rangeOf, sourceOf, type Span } from "../../base/spans";
import type { Steps } from "../../base/steps";
import { counted } from "../../base/wording";
import { type Both, type Change, type Side, SIDES } from "../../compatibility/model";
import type { ChangePlace, ReportedChange } from "../../protocol/comparison";
import { checkSteps } from "../../workspace/check-contract";
import { whyNotAContract } from "../../workspace/checks/documents";
import type { Contract } from "../../workspace/contract";
import { moduleNodesOf } from "../../workspace/modules";
import type { Project } from "../../workspace/project";
import { fileNameOf } from "../../workspace/uris";
import { nameSpan, valueSpan } from "../../xml/spans";
import { attributeOf, type XmlElement } from "../../xml/tree";

const SHOWN_ERRORS = 3;

/** Fails for what is no contract, or not well-formed: half a document would seem to have lost the other half. */
export function refuseUnreadable(contracts: Both<Contract>): void {
  for (const side of SIDES) {
    const { root, documents } = contracts[side];
    if (moduleNodesOf(root).length === 0) throw new Failure(`${fileNameOf(root.uri)} ${whyNotAContract(root)}`);
    const broken = documents
      .flatMap((document) => (moduleNodesOf(document).length > 0 ? document.problems : []))
      .find(({ rule }) => rule.severity === "error");
    if (broken)
      throw new Failure(`${side.toUpperCase()} is not well-formed XML, so nothing was compared. ${describe(broken)}`);
  }
}

/** What the errors of either side may hide. */
export function* warningSteps(contracts: Both<Contract>): Steps<string[]> {
  const warnings: string[] = [];
  for (const side of SIDES) {
    const errors = (yield* checkSteps(contracts[side])).filter(({ rule }) => rule.severity === "error");
    if (errors.length === 0) continue;
    const shown = errors.slice(0, SHOWN_ERRORS).map(describe).join(" ");
    const more = errors.length > SHOWN_ERRORS ? ' See "castile check" for the rest.' : "";
    warnings.push(
      `${side.toUpperCase()} has ${counted(errors.length, "error")}, so changes to what is faulty or missing there may not be seen. ${shown}${more}`,
    );
  }
  return warnings;
}

function describe({ span, message }: Problem): string {
  const { file, line } = placeOf(span);
  return `${fileNameOf(file)}:${line}: ${message}`;
}

/** Its places have URIs, unless `nameOf` gives them other names. */
export function reportedChange(
  change: Change,
  accepted: Project["accepted"],
  nameOf?: (uri: string, side: Side) => string,
): ReportedChange {
  const { verdict, code, subject, detail, message, operations, direction, witness, nodes } = change;
  const id = `${code}:${subject}${detail === undefined ? "" : `#${createHash("sha256").update(detail).digest("hex").slice(0, 6)}`}`;
  const [old, now] = SIDES.map((side) => {
    const place = nodes[side] && placeOf(spanOf(nodes[side]));
    return place && { ...place, file: nameOf?.(place.file, side) ?? place.file };
  });
  return { verdict, code, id, message, operations, direction, old, new: now, witness, accepted: accepted?.get(id) };
}

function spanOf(node: XmlElement): Span {
  const name = attributeOf(node, "name") ?? attributeOf(node, "ref");
  return name ? valueSpan(name) : nameSpan(node);
}

function placeOf(span: Span): ChangePlace {
  const source = sourceOf(span);
  const [start, end] = [positionAt(source, rangeOf(span).start), positionAt(source, rangeOf(span).end)];
  return {
    file: source.uri,
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}
