import { defineRules } from "../base/problem";

export const { rules: requestRules, problem: requestProblem } = defineRules({
  "request-syntax": { severity: "error", summary: "A line of a request file is none of those that may stand there." },
  "doubtful-request": { severity: "warning", summary: "A part of a request is sent in a way that is hardly meant." },
  "script-not-run": { severity: "warning", summary: "A request has a script, and scripts do not run." },
  "invalid-directive": { severity: "error", summary: "A directive lacks an argument, or has a wrong one." },
  "misspelt-directive": { severity: "warning", summary: "A comment nearly has the name of a directive." },
  "unknown-directive": { severity: "information", summary: "A comment looks like a directive, but is none." },
  "repeated-directive": { severity: "warning", summary: "A directive, or a request's name, is given twice." },
  "directive-without-request": { severity: "warning", summary: "No request follows the directives." },
  "unknown-variable": {
    severity: "error",
    summary: "A variable is not in the file, captured or in an environment, or is defined by itself.",
  },
  "undefined-variable": {
    severity: "warning",
    summary: "A variable is not in the file, captured or in an environment, so it must come from --var.",
  },
  "invalid-environment": { severity: "error", summary: "An environment file cannot be read." },
  placeholder: { severity: "information", summary: 'A body has SoapUI\'s "?" in place of values.' },
  "invalid-data": { severity: "error", summary: "The file of a @data directive cannot be read as rows." },
  "missing-file": { severity: "error", summary: "A file that a request names does not exist." },
  "unusable-contract": { severity: "warning", summary: "The request's contract cannot be loaded." },
  "contract-elsewhere": {
    severity: "information",
    summary: "The request's contract is not at its path, and one of that name was found nearby.",
  },
  "contract-not-downloaded": {
    severity: "information",
    summary: "The request's contract is at a URL. It is fetched when the request is sent.",
  },
  "unknown-target": { severity: "error", summary: "The contract has no port, operation or fault of that name." },
  "unmet-policy": { severity: "warning", summary: "The request lacks what the service's policy demands." },
  "unsupported-policy": { severity: "warning", summary: "The service's policy demands what Castile cannot do." },
  "written-password": { severity: "hint", summary: "A password is written out in a request file." },
  "send-failed": { severity: "error", summary: "The request could not be sent, or no whole answer came." },
  "exchange-warning": { severity: "warning", summary: "Something was irregular in how a message travelled." },
  "not-saved": { severity: "error", summary: "The response could not be written to the file after >>." },
  "not-soap": { severity: "error", summary: "The answer is not a SOAP message, or not a whole one." },
  "unexpected-fault": { severity: "error", summary: "The answer is a fault, and the request expects none." },
  "security-failure": { severity: "error", summary: "The response could not be verified or decrypted." },
  "failed-expectation": { severity: "error", summary: "The response is not what an @expect asks for." },
  "failed-capture": { severity: "error", summary: "A @capture found nothing in the response." },
});

export type RequestCode = Parameters<typeof requestProblem>[0];
