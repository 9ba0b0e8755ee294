// @ts-check
// Shows the page that the server sent back after a save, around whatever the person is doing by now.
import { morph } from "./morph.js";
import { announce, inputsOf, questionOf, questionsIn, unfold } from "./page.js";

/** @type {Promise<void>} */
let pointerLifted = Promise.resolve();

// Leaving a box by clicking elsewhere saves it. If the page moved before the button came up, the click would miss.
addEventListener("pointerdown", () => {
  pointerLifted = new Promise((resolve) => {
    for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => setTimeout(resolve), { once: true });
    setTimeout(resolve, 1500);
  });
});

/**
 * @param {HTMLFormElement} form
 * @param {string} html
 * @param {Map<string, import("./unsaved.js").Answer>} sent
 * @param {import("./unsaved.js").Unsaved} unsaved
 * @returns {Promise<boolean>} false if it is not our page, as when a network's own sign-in page answers
 */
export async function refresh(form, html, sent, unsaved) {
  const newer = new DOMParser().parseFromString(html, "text/html").querySelector("form[data-autosave]");
  if (!newer) return false;
  await pointerLifted;
  for (const element of newer.querySelectorAll("[autofocus]")) element.removeAttribute("autofocus");

  const before = new Map(questionsIn(form).map((question) => [question.id, describe(question)]));
  const focused = document.activeElement;
  const typingIn = focused?.hasAttribute("data-save-on-pause") ? questionOf(focused)?.dataset.name : undefined;
  /** @type {Map<string, string>} */
  const savedValues = new Map();
  for (const [name, answer] of sent) {
    const was = newer.querySelector(`[name="${CSS.escape("_was:" + name)}"]`)?.getAttribute("value");
    const current = unsaved.answers.get(name);
    if (current?.revision === answer.revision) unsaved.answers.delete(name);
    if (typeof was !== "string" || (!unsaved.answers.has(name) && name !== typingIn)) continue;
    // The person has carried on with this answer, so their next change is a change from the one just saved.
    savedValues.set("_was:" + name, was);
    for (const entry of current?.entries ?? []) if (entry[0] === "_was:" + name) entry[1] = was;
  }
  unsaved.store();

  // A box that was saved during a pause keeps its text, trailing space and all.
  if (typingIn !== undefined && sent.has(typingIn) && (focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement)) {
    const twin = newer.querySelector("#" + CSS.escape(focused.id));
    if ((twin instanceof HTMLInputElement || twin instanceof HTMLTextAreaElement) && !twin.closest("[data-held]")) twin.defaultValue = focused.value;
  }
  keepTicksInBrowsedLists(form, newer);
  newer.setAttribute("data-ready", "");
  morph(form, newer, (element) => {
    const name = element.getAttribute("data-name");
    if (name === null) return false;
    const inUse = name === typingIn || element.hasAttribute("data-held");
    return unsaved.answers.has(name) || (inUse && !sent.has(name));
  });
  for (const question of questionsIn(form)) {
    unsaved.restore(question);
    for (const input of inputsOf(question)) input.value = savedValues.get(input.name) ?? input.value;
  }
  if (focused && !focused.isConnected) refocus(focused);
  tell(before, questionsIn(form));
  dropSolvedProblems();
  form.dispatchEvent(new Event("irs:refreshed", { bubbles: true }));
  return true;
}

/**
 * A likely option has two radios, and the server ticks the one in sight. Someone who browsed ticked the other.
 * @param {HTMLFormElement} form
 * @param {Element} newer
 */
function keepTicksInBrowsedLists(form, newer) {
  for (const ticked of /** @type {NodeListOf<HTMLInputElement>} */ (form.querySelectorAll(".browse[open] :checked"))) {
    const pair = newer.querySelectorAll(`[type="radio"][name="${CSS.escape(ticked.name)}"][value="${CSS.escape(ticked.value)}"]`);
    if (pair.length !== 2 || !pair[0].hasAttribute("checked")) continue;
    pair[0].removeAttribute("checked");
    pair[1].setAttribute("checked", "");
  }
}

/**
 * Follows an input to its new place, as when a default that was changed joins the other answers.
 * @param {Element} old
 */
function refocus(old) {
  const question = document.getElementById(questionOf(old)?.id ?? "");
  const same = question ? inputsOf(question).filter((input) => input.name === old.getAttribute("name")) : [];
  (same.find((input) => input.matches(":checked")) ?? same[0] ?? document.getElementById(old.id))?.focus();
}

/**
 * @param {HTMLElement} question
 * @returns {{label: string, alert: string, advice: string, folded: boolean}}
 */
function describe(question) {
  const text = (/** @type {string} */ selector) => question.querySelector(selector)?.textContent?.trim() ?? "";
  return { label: text(".question__text"), alert: text("[data-alert]"), advice: text("[data-advice]"), folded: question.closest(".defaults") !== null };
}

/**
 * Announces the questions that have appeared and the problems and advice that have come up.
 * @param {Map<string, ReturnType<typeof describe>>} before
 * @param {HTMLElement[]} questions
 */
function tell(before, questions) {
  const appeared = [];
  for (const question of questions) {
    const [was, now] = [before.get(question.id), describe(question)];
    if (!now.folded && (!was || (was.folded && !question.contains(document.activeElement)))) appeared.push(now.label);
    if (now.alert && now.alert !== was?.alert) {
      unfold(question);
      announce(now.alert);
    }
    if (now.advice !== was?.advice) announce(now.advice);
  }
  if (appeared.length === 1) announce("New question: " + appeared[0]);
  else if (appeared.length) announce(`${appeared.length} new questions, starting with: ${appeared[0]}`);
}

function dropSolvedProblems() {
  const summary = document.querySelector(".error-summary");
  for (const link of summary?.querySelectorAll("a[href^='#q-']") ?? []) {
    const target = document.getElementById(link.getAttribute("href")?.slice(1) ?? "");
    if (!target?.querySelector("[data-alert]")) link.closest("li")?.remove();
  }
  if (summary && !summary.querySelector("li")) {
    summary.remove();
    document.title = document.title.replace(/^Error: /, "");
  }
}
