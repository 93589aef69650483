// The icon and the words that tell how an exchange ended.

import { ThemeColor, ThemeIcon } from "vscode";
import type { HistoryEntry, Stage } from "../../../server/src/protocol";
import { bytesText, durationText, oneLine } from "../plain-text";

const LOOKS = {
  success: { icon: "pass", colour: "testing.iconPassed" },
  fault: { icon: "warning", colour: "problemsWarningIcon.foreground" },
  failure: { icon: "error", colour: "testing.iconFailed" },
} as const;

/** In the order in which they happen. */
export const STAGES: readonly { readonly stage: Stage; readonly label: string; readonly colour: string }[] = [
  { stage: "dns", label: "DNS", colour: "charts.purple" },
  { stage: "connect", label: "Connect", colour: "charts.yellow" },
  { stage: "tls", label: "TLS", colour: "charts.red" },
  { stage: "firstByte", label: "First byte", colour: "charts.blue" },
  { stage: "transfer", label: "Transfer", colour: "charts.green" },
];

export function verdictIcon(verdict: HistoryEntry["verdict"]): ThemeIcon {
  return new ThemeIcon(LOOKS[verdict].icon, new ThemeColor(LOOKS[verdict].colour));
}

export function statusText({ status, fault }: HistoryEntry): string {
  if (!status) return "No response";
  return `${status.code} ${fault ? "Fault" : oneLine(status.text, 40)}`.trim();
}

/** `200 OK · 23 ms · 412 B` */
export function glance(entry: HistoryEntry): string {
  const facts = [statusText(entry), durationText(entry.timings.total)];
  return (entry.status ? [...facts, bytesText(entry.bytes)] : facts).join(" · ");
}

/** The time of day; with the date, unless that is today. */
export function timeText({ time }: HistoryEntry): string {
  const date = new Date(time);
  if (date.toDateString() === new Date().toDateString()) return date.toLocaleTimeString();
  return date.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
