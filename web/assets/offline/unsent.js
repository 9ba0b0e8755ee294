// @ts-check
// Says what is not yet sent, and what became of what was. The server's pages and the app both show it.
import { button, counted, element, link, list, notice, paragraph } from "./dom.js";
import { addressOf, changeWork, isUnsent, needsDecision, unsentEdits } from "./work.js";

/** @typedef {import("./work.js").Work} Work */

/** @param {Work} work */
export function stateOf(work) {
  if (needsDecision(work)) return "Needs your decision";
  if (work.mark) return "Marked to be recorded";
  return work.incident ? counted(unsentEdits(work).length, "change") : "New incident";
}

export function signInLink() {
  return element("a", { href: "/sign-in", "data-online": "" }, "Sign in to send it");
}

/**
 * @param {Work[]} all
 * @param {import("./outbox.js").Link} state
 */
export function unsentNotice(all, state) {
  const unsent = all.filter(isUnsent);
  if (!unsent.length) return undefined;
  const lines = unsent.map((work) => element("span", {}, link("/offline?work=" + work.id, "Incident " + work.number), ": " + stateOf(work).toLowerCase()));
  const isStuck = unsent.some(needsDecision);
  let advice = paragraph(isStuck ? "Nothing is lost. Open the incident to see what to do." : "It is kept on this device, and is sent as soon as the server can be reached.");
  if (state === "signed-out") advice = paragraph("You have been signed out. Your work is kept on this device. ", signInLink());
  return notice(isStuck ? "red" : "amber", `Not yet sent: ${counted(unsent.length, "incident")}`, list(lines), advice);
}

/**
 * Good news is taken off the device once it has been shown, and stays here until the page goes.
 * @type {Map<string, Work>}
 */
const told = new Map();

/** @param {Work[]} all */
export function reportNotices(all) {
  for (const work of all) {
    if (isUnsent(work) || work.report?.advice) {
      told.delete(work.id);
    } else if (work.report && !document.hidden) {
      told.set(work.id, work);
      void changeWork(work, (now) => (now.report = now.report?.advice ? now.report : null));
    }
  }
  const sent = [...told.values()].filter(({ id }) => all.some((work) => work.id === id)).map((work) =>
    paragraph(link(addressOf(work), "Incident " + work.number), work.report?.outcome === "recorded" ? " has been sent and recorded." : " has been sent, and is saved as a draft."));
  return [...all.map(adviceNotice), sent.length > 0 && notice("green", "", ...sent)];
}

/** @param {Work} work */
export function adviceNotice(work) {
  if (!work.report?.advice) return undefined;
  return notice("amber", `Incident ${work.number} has been sent, and needs you`, paragraph(work.report.advice), list(work.report.findings),
    element("div", { class: "button-group" }, link(addressOf(work), "Open incident " + work.number), button("Dismiss", () => changeWork(work, (now) => (now.report = null)))));
}
