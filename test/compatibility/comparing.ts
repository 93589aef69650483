import { atOnce } from "../../server/src/base/steps";
import { compareSteps } from "../../server/src/compatibility/compare";
import type { Change } from "../../server/src/compatibility/model";
import type { Contract } from "../../server/src/workspace/contract";
import { parseXml } from "../../server/src/xml/parser/parse";
import { validateElement } from "../../server/src/xsd/validate";
import { loadContract } from "../support/fixture";

export function changesBetween(old: Contract, now: Contract) {
  return atOnce(compareSteps({ old, new: now }, ["breaking", "risky"])).changes;
}

export async function changesOf(old: string, now: string) {
  return changesBetween(await loadContract(old), await loadContract(now));
}

/** As in `breaking request element-removed, proven`. */
export function summaryOf({ verdict, direction, code, witness }: Change) {
  return [verdict, direction, code].filter(Boolean).join(" ") + (witness === undefined ? "" : ", proven");
}

export function isValid(document: string, { symbols }: Contract) {
  const { root, problems } = parseXml(document);
  return problems.length === 0 && validateElement(root!, undefined, symbols).length === 0;
}
