// What only a contract of XSD 1.1 needs. See ../lazy-11.ts.

import type { Xsd11 } from "../lazy-11";
import { selectType } from "./alternatives";
import { valueAssertion } from "./assertions";
import { Assessment } from "./assessment";
import { checkComponent } from "./check-components";
import { checkSchema } from "./check-syntax";
import { failureOf } from "./remedies";
import { checkRestriction } from "./restriction";
import { fittingAlternative } from "./sample-alternatives";
import { mentionsIn } from "./test-names";

export const XSD_11: Xsd11 = {
  checkSchema,
  checkComponent,
  checkRestriction,
  valueAssertion,
  selectType,
  mentionsIn,
  failureOf,
  fittingAlternative,
  assessor: (run) => new Assessment(run),
};
