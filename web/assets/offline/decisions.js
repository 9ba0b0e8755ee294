// @ts-check
// What stands in the way of an incident's work, and the choices that would clear it.
import { transact } from "./database.js";
import { button, confirmed, element, link, list, notice, paragraph } from "./dom.js";
import { numberForm } from "./home.js";
import { addEdit, addressOf, nameOf, numberQuestion } from "./work.js";

/**
 * @typedef {import("./work.js").Work} Work
 * @typedef {(change: (work: Work) => void) => Promise<void>} Decide
 */

/** @param {import("./dom.js").Child[]} buttons */
const choices = (...buttons) => element("div", { class: "button-group" }, ...buttons);

/**
 * @param {Work} work
 * @param {Decide} decide
 * @param {() => void} onDiscard
 */
export function decisionNotices(work, decide, onDiscard) {
  const discard = button("Discard my unsent work", async () => {
    if (!(await confirmed("Discard your unsent work?", [paragraph(`What you have not sent of incident ${work.number} will be deleted from this device, for good.`)], "Discard it", "Keep it"))) return;
    await transact((tx) => tx.remove("work", work.id));
    onDiscard();
  });
  return [work.refusal && (work.refusal.numberTaken ? takenNotice : refusalNotice)(work, decide, discard), ...work.held.map((held) => heldNotice(held, decide))];
}

/**
 * @param {Work} work
 * @param {Decide} decide
 * @param {HTMLElement} discard
 */
function takenNotice(work, decide, discard) {
  const join = () => decide((now) => ([now.join, now.refusal, now.edits] = [true, null, now.edits.filter((edit) => nameOf(edit) !== numberQuestion)]));
  return notice("red", "That number is already taken",
    paragraph(work.refusal?.refusal, " Your answers are all kept on this device. ", link(addressOf(work), "See that incident")),
    paragraph("If it is the same incident, add your answers to it. If it is not, give yours another number."),
    choices(button("Add my answers to that incident", join), discard),
    numberForm("other-number", "Another number", "", "Use this number", (value) => decide((now) => addEdit(now, { action: "set", question: numberQuestion, value, was: now.number }))));
}

/**
 * @param {Work} work
 * @param {Decide} decide
 * @param {HTMLElement} discard
 */
function refusalNotice(work, decide, discard) {
  return notice("red", "The server did not accept this", paragraph(work.refusal?.refusal),
    paragraph("Your answers are all kept on this device. Put that right, or ask your QA team to, and then send them again."),
    answerList(work.edits),
    choices(button("Send again", () => decide((now) => (now.refusal = null))), discard));
}

/**
 * Lists answers without the questions' help, which the device may no longer have.
 * @param {import("./work.js").Edit[]} edits
 */
export function answerList(edits) {
  const lines = list(edits.filter(nameOf).map((edit) => `${edit.words?.question ?? edit.question ?? "Note"}: ${edit.words?.answer || edit.value || "nothing"}`));
  return lines && element("details", {}, element("summary", {}, "Your unsent answers"), lines);
}

/**
 * @param {Work["held"][number]} held
 * @param {Decide} decide
 */
function heldNotice(held, decide) {
  const giveUp = () => decide((now) => (now.held = now.held.filter(({ name }) => name !== held.name)));
  // The server has no words for a question that has gone.
  const { question, answer } = (held.cause === "question-gone" && held.edit.words) || { question: held.question, answer: held.mine };
  const mine = paragraph("You put: ", element("strong", {}, answer || held.mine));
  switch (held.cause) {
    case "changed": {
      const inputs = held.edit.inputs?.map(([name, value]) => /** @type {[string, string]} */ ([name, name.startsWith("_was:") ? held.theirs : value]));
      const insist = () => decide((now) => addEdit(now, { ...held.edit, was: held.theirs, overrule: held.personal, inputs }));
      const theirs = held.personal ? paragraph("Theirs is personal, so it is not kept on this device.") : paragraph("They put: ", element("strong", {}, held.theirsText));
      return notice("red", "Somebody else has changed this too: " + question, mine, theirs, choices(button("Use mine", insist), button("Keep theirs", giveUp)));
    }
    case "number-taken":
      return notice("red", "Another incident has that number", mine, paragraph(`Give another number below, or keep ${held.theirsText}.`), choices(button("Keep the old number", giveUp)));
    default: {
      const note = () => decide((now) => {
        now.held = now.held.filter(({ name }) => name !== held.name);
        addEdit(now, held.edit);
      });
      const why = held.cause === "row-removed" ? "Somebody has removed the row that this was in: " : "Your service's questions have changed, and this one is no longer asked: ";
      return notice("red", why + question, mine, paragraph("If it still matters, enter it again below or in the note. Then let this one go."), choices(button("Let it go", giveUp), button("Send it again", note)));
    }
  }
}
