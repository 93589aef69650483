// A SoapUI project in, a tree of files out: contracts/, requests/, tests/ and their variables.

import { counted } from "../../base/wording";
import { FileDraft } from "../drafts";
import { Output } from "../output";
import { isSecretName } from "../secrets";
import { literal, variableName } from "../templates";
import { CachedContracts } from "./contracts";
import type { Node } from "./document";
import { importMocks } from "./mocks";
import { Properties } from "./properties";
import { type Project, requestOf, type Service } from "./requests";
import { TestCase } from "./test-case";

const LEFT_OUT = {
  loadTest: "load test",
  securityTest: "security test",
  restMockService: "REST mock",
  resource: "REST resource",
  eventHandlers: "event handler",
};

/** `folder` is where the project lies, and its data files may. */
export async function importSoapUi(node: Node, folder: string): Promise<Output> {
  const output = new Output();
  const contracts = new CachedContracts(output);
  const interfaces = node.all("interface").filter((one) => one.attribute("type") !== "rest");
  const services = new Map(
    interfaces.map((one): [string, Service] => [
      one.name,
      { node: one, contract: contracts.save(one), endpoints: new Map() },
    ]),
  );
  const project = { node, services };

  const everywhere = new Properties(new FileDraft(output, ""), node.properties);
  for (const name of node.properties.keys()) everywhere.get("#Project", name);
  for (const service of services.values()) await importRequests(project, service, output);
  const setByTests = new Map<string, string>();
  for (const suite of node.all("testSuite")) {
    for (const test of suite.all("testCase")) {
      const file = new FileDraft(output, output.claim(["tests", suite.name], test.name, ".soap"));
      await importTest(project, suite, test, new Properties(file, node.properties, setByTests), folder);
    }
  }
  await importMocks(project, output);
  importEnvironments(project, output);
  const holders = [node, ...node.all("interface"), ...node.all("testSuite").flatMap((suite) => suite.all("testCase"))];
  for (const [kind, noun] of Object.entries(LEFT_OUT)) {
    const count = holders.flatMap((holder) => holder.all(kind)).length;
    if (count > 0) output.remarks.push(`Left out, since Castile has no counterpart: ${counted(count, noun)}.`);
  }
  return output;
}

async function importRequests(project: Project, service: Service, output: Output): Promise<void> {
  for (const operation of service.node.all("operation").filter((one) => one.all("call").length > 0)) {
    const file = new FileDraft(output, output.claim(["requests", service.node.name], operation.name, ".soap"));
    const properties = new Properties(file, project.node.properties);
    for (const call of operation.all("call"))
      file.add(await requestOf(project, call, properties, { service, operation }));
    output.count("request", operation.all("call").length);
    file.finish();
  }
}

async function importTest(
  project: Project,
  suite: Node,
  test: Node,
  properties: Properties,
  folder: string,
): Promise<void> {
  const { file } = properties;
  properties.declare("#TestSuite", suite.properties);
  properties.declare("#TestCase", test.properties);
  if (test.field("description")) file.comment(test.field("description"));
  const steps = new TestCase(project, properties, folder);
  const scripts = (...found: [Node, string, string][]): void => {
    for (const [owner, kind, what] of found) if (owner.field(kind)) steps.script(owner.field(kind), what);
  };
  scripts(
    [project.node, "beforeRunScript", "The project's setup script"],
    [suite, "setupScript", "The suite's setup script"],
    [test, "setupScript", "The setup script"],
  );
  await steps.addSteps(test.all("testStep"), test.isDisabled || suite.isDisabled ? "Disabled in SoapUI." : undefined);
  scripts([test, "tearDownScript", "The teardown script"], [suite, "tearDownScript", "The suite's teardown script"]);
  file.output.count("test case");
  file.finish({ isTest: true });
}

/** ReadyAPI's environments give the project's properties and the interfaces' addresses other values. */
function importEnvironments({ node, services }: Project, output: Output): void {
  for (const environment of node.all("environment")) {
    const values = new Map<string, string>();
    for (const property of environment.all("property")) {
      const [name, value] = [property.field("name"), literal(property.at("value").text)];
      values.set(
        variableName(name),
        isSecretName(name) ? output.secrets.hide(value, `${environment.name} ${name}`) : value,
      );
    }
    for (const service of environment.all("service")) {
      const address = output.secrets.hideInAddress(literal(service.field("endpoint")));
      for (const name of address ? (services.get(service.name)?.endpoints.values() ?? []) : [])
        values.set(name, address);
    }
    if (environment.name !== "$shared") output.environments.set(environment.name, values);
  }
}
