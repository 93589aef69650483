// The parts of a file in which occurrences are looked for.

import { offsetAt, type Position } from "../../base/lines";
import type { Source } from "../../base/source";
import { touches } from "../../base/spans";
import type { TextFile } from "../../workspace/documents";
import { knownSchemasOf } from "../../workspace/instances";
import type { Workspace } from "../../workspace/workspace";
import { subjectOf } from "../subject";
import { declarationsIn, occurrencesOf } from "./contracts";
import { type Component, EVERYWHERE, type Occurrence, type Region } from "./occurrence";
import { envelopeRegionOf, regionOver, requestRegionsOf } from "./requests";

/** Those that touch the range. None for XML that has no schema. */
export async function regionsOf(workspace: Workspace, file: TextFile, within = EVERYWHERE): Promise<Region[]> {
  const subject = subjectOf(file);
  if (subject === "instance") {
    const { symbols, contract } = await knownSchemasOf(workspace, file);
    return symbols ? [regionOver(file.xml, undefined, contract)] : [];
  }
  if (subject === "request") return requestRegionsOf(workspace, file, within);
  if (subject === "envelope") return [await envelopeRegionOf(workspace, file)];
  const contract = await workspace.contractFor(file.uri);
  const { xml } = file;
  return [{ xml, contract, occurrencesIn: (range) => declarationsIn(contract, xml, range).flatMap(occurrencesOf) }];
}

/** What stands under the cursor. */
export interface Cursor {
  readonly offset: number;
  readonly region: Region;
  readonly occurrence: Occurrence | undefined;
  readonly component: Component | undefined;
}

const NOTHING: Region = { xml: undefined, contract: undefined, occurrencesIn: () => [] };

export async function cursorAt(workspace: Workspace, file: TextFile, position: Position): Promise<Cursor> {
  const offset = offsetAt(sourceFor(file), position);
  const range = { start: offset, end: offset };
  const [region = NOTHING] = await regionsOf(workspace, file, range);
  const occurrence = region.occurrencesIn(range).find(({ span }) => touches(span, offset));
  return { offset, region, occurrence, component: occurrence?.resolve() };
}

/** Spans point into the tree, so counting lines there too saves a second index. */
export function sourceFor(file: TextFile): Source {
  return subjectOf(file) === "request" ? file : file.xml;
}
