import type { ExtensionContext } from "vscode";
import { breakingEdits } from "./breaking-edits";
import { Castile, type Feature } from "./castile";
import { attachmentCommands } from "./commands/attachments";
import { authoringCommands } from "./commands/authoring";
import { captureCommands } from "./commands/captures";
import { compareCommands } from "./commands/compare";
import { directiveCommands } from "./commands/directives";
import { environments } from "./commands/environment";
import { exampleCommand } from "./commands/example";
import { generateCommands } from "./commands/generate";
import { importCommand } from "./commands/import";
import { importFileCommands } from "./commands/import-file";
import { mockCommands } from "./commands/mock";
import { secrets } from "./commands/secrets";
import { sendCommands } from "./commands/send";
import { serverCommands } from "./commands/server";
import { xmlFiles } from "./commands/xml-files";
import { xpathCommands } from "./commands/xpath";
import { xsdVersion } from "./commands/xsd-version";
import { tagClosing } from "./tag-closing";
import { navigation } from "./navigation";
import { testing } from "./testing";
import { diagram } from "./views/diagram";
import { history } from "./views/history";
import { responseDetails } from "./views/response-details";
import { responseEditor } from "./views/response-editor";
import { services } from "./views/services";
import { timingBar } from "./views/timing-bar";

const FEATURES: readonly Feature[] = [
  navigation,
  importCommand,
  importFileCommands,
  authoringCommands,
  exampleCommand,
  generateCommands,
  sendCommands,
  directiveCommands,
  xpathCommands,
  xmlFiles,
  xsdVersion,
  captureCommands,
  environments,
  secrets,
  attachmentCommands,
  services,
  responseEditor,
  timingBar,
  responseDetails,
  history,
  diagram,
  compareCommands,
  breakingEdits,
  mockCommands,
  testing,
  serverCommands,
  tagClosing,
];

let castile: Castile | undefined;

export function activate(context: ExtensionContext): void {
  castile = new Castile(context);
  for (const feature of FEATURES) feature(castile);
}

export async function deactivate(): Promise<void> {
  await castile?.server.stop();
}
