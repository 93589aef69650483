import type { Problem } from "../base/problem";
import type { Declaration } from "../symbols/model";
import { arrayProblemsOf } from "./checks/arrays";
import { checkBinding } from "./checks/bindings";
import { checkDocument } from "./checks/document";
import { checkPolicyReferences } from "./checks/policies";
import { checkMessage, checkPortType } from "./checks/port-types";
import { withoutFloods } from "./checks/reporting";
import { checkPortNames, checkService } from "./checks/services";
import { checkStructure, structureOf } from "./checks/structure";
import { checkBinding20, checkEndpoints, checkInterface } from "./checks/wsdl20";
import { gathering } from "./gathering";
import type { Binding, Service, Wsdl } from "./model";
import { checkProtocolsOffered, checkSchemaProfile, checkSharedAddresses, checkWsdlProfile } from "./ws-i/documents";

/** What is wrong with a WSDL as a whole and, for a contract's root, with the use of its schemas. Runs after every edit. */
export function checkWsdl(wsdl: Wsdl): Problem[] {
  const problems: Problem[] = [];
  checkDocument(wsdl, problems);
  checkPolicyReferences(wsdl, problems);
  if (wsdl.version === "2.0") return withoutFloods(problems, "this file");

  const bindings = concreteIn(wsdl).filter((component) => component.kind === "binding");
  const services = concreteIn(wsdl).filter((component) => component.kind === "service");
  checkPortNames(services, problems);
  checkWsdlProfile(wsdl, problems);
  checkProtocolsOffered(bindings, wsdl, problems);
  checkSharedAddresses(services, problems);
  return [...withoutFloods(problems, "this file"), ...(wsdl.rank === 0 ? checkSchemasOf(wsdl) : [])];
}

const concreteIn = gathering<Binding | Service>(({ definitions }) => {
  const component = definitions[0]?.component;
  return component?.kind === "binding" || component?.kind === "service" ? [component] : undefined;
});

function checkSchemasOf({ symbols }: Wsdl): Problem[] {
  const problems: Problem[] = [];
  for (const module of symbols.modules) {
    if (module.kind !== "schema") continue;
    for (const problem of arrayProblemsOf(module)) problems.push(problem);
    checkSchemaProfile(module, problems);
  }
  return withoutFloods(problems, "this contract");
}

/**
 * What is wrong inside one child of a WSDL's root, unresolved and duplicate names aside. The caller memoises it.
 * `types` keeps its identity while the schemas inside it are edited, so its check must not read them.
 */
export function checkWsdlDeclaration(declaration: Declaration): Problem[] {
  const component = declaration.definitions[0]?.component;
  // A message's check reads no other declaration, so it runs once anyway, and there are thousands.
  const structure = (component?.kind === "message" ? checkStructure : structureOf)(declaration);
  const problems = structure.problems.slice();
  const isNew = (declaration.module as Wsdl).version === "2.0";
  switch (component?.kind) {
    case "message":
      checkMessage(component, problems);
      break;
    case "portType":
      if (isNew) checkInterface(component, declaration, problems);
      else checkPortType(component, structure, problems);
      break;
    case "binding":
      if (isNew) checkBinding20(component, declaration, problems);
      else checkBinding(component, structure, problems);
      break;
    case "service":
      checkService(component, structure, problems);
      if (isNew) checkEndpoints(component, problems);
  }
  if (problems.length < 2) return problems;
  return withoutFloods(problems, `this ${declaration.node.localName.replace("portType", "port type")}`);
}
