// Moves a person on through the one-page finish: it folds the parts that they have left behind, opens any
// that has something new to say, and takes the keyboard to the next box.
import { valueOf } from "./answer.js";
import { focusOn, questionOf, questionsIn, unfold } from "./page.js";

/** What a fold must never hide. */
const findings = "[data-alert], [data-advice], [data-held], .pinned";

/** @param {HTMLFormElement} form */
export function startParts(form) {
  const parts = () => [.../** @type {NodeListOf<HTMLDetailsElement>} */ (form.querySelectorAll("details.part"))];
  const asked = () => parts().flatMap(questionsIn);
  /** The parts that the person has opened, which stay open. @type {Set<Element>} */
  const opened = new Set();
  /** What each part held when it was last looked at. @type {Map<Element, Set<string>>} */
  const known = new Map(parts().map((part) => [part, contentsOf(part)]));
  /** @type {HTMLElement | null} */
  let lastAnswered = null;
  let isTapping = false;

  /**
   * @param {HTMLElement} question
   * @returns {HTMLElement | undefined}
   */
  function nextAfter(question) {
    const all = asked();
    const at = all.indexOf(question);
    return at < 0 ? undefined : all.slice(at + 1).find((next) => !valueOf(next) && !next.querySelector(".question__optional"));
  }

  /** After a tap, a box that can only be typed in is ready for typing. It must be in sight, so that nothing moves. */
  function readyNextBox() {
    const focused = document.activeElement;
    if (!isTapping || !lastAnswered || (focused?.matches("input[type=text], textarea") && questionOf(focused) !== lastAnswered)) return;
    const next = nextAfter(lastAnswered);
    const box = next?.querySelector("input[data-save-on-pause]");
    if (!(box instanceof HTMLElement) || next?.querySelector(".chips") || focused?.matches("[data-save-on-pause]")) return;
    const { top, bottom } = box.getBoundingClientRect();
    if (top > 0 && bottom < innerHeight) box.focus({ preventScroll: true });
  }

  /** @param {HTMLDetailsElement} part */
  function foldIfLeftBehind(part) {
    const isBehind = lastAnswered && part.compareDocumentPosition(lastAnswered) === Node.DOCUMENT_POSITION_FOLLOWING;
    const before = part.getBoundingClientRect().bottom;
    if (!isBehind || before > 0 || opened.has(part) || part.contains(document.activeElement)) return;
    part.open = false;
    // Not every browser holds the page still when something above the window shrinks.
    scrollBy({ top: part.getBoundingClientRect().bottom - before, behavior: "instant" });
  }

  form.addEventListener("irs:refreshed", () => {
    for (const part of parts()) {
      const [was, now] = [known.get(part), contentsOf(part)];
      known.set(part, now);
      if ([...now].some((thing) => !was?.has(thing))) {
        // A question or a finding that came while the person was elsewhere has not been seen.
        if (was?.size && !part.contains(lastAnswered)) opened.add(part);
        reopen(part);
      } else if (part.open && part.hasAttribute("data-folds")) foldIfLeftBehind(part);
      if (!part.open) part.firstElementChild?.removeAttribute("tabindex");
    }
    readyNextBox();
  });

  addEventListener("pointerdown", () => (isTapping = true));
  addEventListener("keydown", () => (isTapping = false));
  form.addEventListener("change", (event) => {
    lastAnswered = questionOf(event.target);
    // Leaving a box also raises a change, while the tap that left it is still on its way.
    if (event.target instanceof Element && !(event.isTrusted && event.target.matches("input[type=text], textarea, [type=checkbox]"))) readyNextBox();
  });

  form.addEventListener("click", (event) => {
    if (!(event.target instanceof Element)) return;
    const link = event.target.closest(".progress a[href^='#part-']");
    const part = link ? form.querySelector(link.getAttribute("href") ?? "") : event.target.closest(".part > summary")?.parentElement;
    if (!part) return;
    opened.add(part);
    part.firstElementChild?.removeAttribute("tabindex");
    if (link) unfold(part);
  });

  // While questions are left, Enter in a box can only mean the next one.
  form.addEventListener("keydown", (event) => {
    const question = questionOf(event.target);
    if (event.key !== "Enter" || event.defaultPrevented || event.isComposing || !question) return;
    const next = event.target instanceof Element && event.target.matches("input:not([data-search])") && nextAfter(question);
    if (!next) return;
    event.preventDefault();
    focusOn(next);
  });
}

/**
 * Returns the names of a part's questions, and the words of its findings.
 * @param {HTMLElement} part
 * @returns {Set<string>}
 */
function contentsOf(part) {
  return new Set([...questionsIn(part).map((question) => question.id), ...[...part.querySelectorAll(findings)].map((finding) => finding.id || finding.textContent || "")]);
}

/**
 * Opens a part, and holds still what is in the window if the part is above it.
 * @param {HTMLDetailsElement} part
 */
function reopen(part) {
  if (part.open) return;
  const before = part.getBoundingClientRect().bottom;
  part.open = true;
  if (before < innerHeight / 2) scrollBy({ top: part.getBoundingClientRect().bottom - before, behavior: "instant" });
}
