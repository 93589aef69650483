import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "../../scripts/project.mjs";

const corpus = process.env.CASTILE_CORPUS ?? resolve(root, "../shared/corpus");

export const hasCorpus = existsSync(corpus);

/** The largest production contracts. */
export const largeRoots = [
  "cisco-axl/AXLAPI.wsdl",
  "workday-wasabi/workday.wsdl",
  "vmware-vim25/vimService.wsdl",
  "e-conomic/economic.wsdl",
  "netsuite/netsuite.wsdl",
];

export function corpusPath(...parts) {
  return join(corpus, ...parts);
}
