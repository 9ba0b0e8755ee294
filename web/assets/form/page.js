// @ts-check
// What the other modules need to know of a page: its questions, its save status and its announcements.

/** @typedef {HTMLInputElement | HTMLTextAreaElement} Input */

/**
 * Returns the question that holds a node.
 * @param {EventTarget | null} node
 * @returns {HTMLElement | null}
 */
export function questionOf(node) {
  return node instanceof Element ? node.closest("[data-name]") : null;
}

/**
 * @param {ParentNode} within
 * @returns {HTMLElement[]}
 */
export function questionsIn(within) {
  return [.../** @type {NodeListOf<HTMLElement>} */ (within.querySelectorAll("[data-name]"))];
}

/**
 * @param {Element} question
 * @returns {Input[]}
 */
export function inputsOf(question) {
  return [.../** @type {NodeListOf<Input>} */ (question.querySelectorAll("input[name], textarea[name]"))];
}

/**
 * Opens whatever hides an element.
 * @param {Element} element
 */
export function unfold(element) {
  for (let fold = element.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) fold.open = true;
}

/**
 * Puts the keyboard on the first input of a question, a row or a group.
 * @param {HTMLElement} target
 */
export function focusOn(target) {
  unfold(target);
  const inputs = inputsOf(target).filter((input) => input.type !== "hidden" && !input.closest("details:not([open])"));
  const chosen = inputs.find((input) => input.name === inputs[0].name && input.matches(":checked"));
  target.scrollIntoView({ block: "start" });
  (chosen ?? inputs[0])?.focus({ preventScroll: true });
}

/**
 * Tells a screen reader something, without moving the focus.
 * @param {string} text
 */
export function announce(text) {
  const region = document.getElementById("announcements");
  if (!region || !text) return;
  const line = region.appendChild(document.createElement("p"));
  line.textContent = text;
  setTimeout(() => line.remove(), 10_000);
}

/** @typedef {"typing" | "saving" | "saved" | "offline" | "signed-out" | "refused"} SaveState */

/** @type {Record<SaveState, string>} */
const wording = {
  typing: "Not saved yet",
  saving: "Saving…",
  saved: "Saved",
  offline: "Offline. Your answers are kept in this tab, and will be saved when the connection returns.",
  "signed-out": "You have been signed out. Your answers are kept in this tab. ",
  refused: "Not saved. ",
};

/**
 * @param {SaveState} state
 * @param {string} [detail] the server's own words
 */
export function showState(state, detail = "") {
  const status = document.getElementById("save-status");
  // "Saved" alone would let someone leave a change to a recorded incident unapplied.
  if (state === "saved" && document.getElementById("revising")) detail = " aside. The record changes once you apply it.";
  const canCarryOn = state === "offline" && document.documentElement.hasAttribute("data-offline-ready");
  const text = canCarryOn ? "Offline. Your answers are kept on this device, and are not yet sent. " : wording[state] + detail;
  if (!status || (status.dataset.state === state && status.textContent?.startsWith(text))) return;
  status.dataset.state = state;
  // The states that pass in a moment are not worth a screen reader's breath.
  status.ariaLive = state === "typing" || state === "saving" ? "off" : "polite";
  status.textContent = text;
  if (canCarryOn) {
    const link = status.appendChild(document.createElement("a"));
    link.href = "/offline?number=" + location.pathname.split("/")[3];
    link.textContent = "Carry on offline";
  }
  if (state === "signed-out") {
    const link = status.appendChild(document.createElement("a"));
    link.href = "/sign-in?next=" + encodeURIComponent(location.pathname + location.search);
    link.textContent = "Sign in to save them";
  }
}
