// @ts-check
// Keeps a query, reply or reason that was typed and not sent, so that neither a link nor a failed connection loses it.
// Like unsaved answers, it stays in the tab's own storage.
import { unfold } from "./page.js";

/** Puts back what was left in this page's boxes, and keeps what is in them when the person goes. */
export function keepDrafts() {
  const boxes = [.../** @type {NodeListOf<HTMLTextAreaElement>} */ (document.querySelectorAll("textarea[data-draft]"))];
  const keyOf = (/** @type {HTMLTextAreaElement} */ box) => `irs draft ${box.dataset.draft}`;
  // The incident as the form shows it. Words that reach the server change it, or come back in their box.
  const seenBy = (/** @type {HTMLTextAreaElement} */ box) => box.form?.querySelector("[name=_seen]")?.getAttribute("value") ?? "";
  let submitted = false;

  for (const box of boxes) {
    const draft = withStorage((storage) => storage.getItem(keyOf(box)));
    const sentAt = withStorage((storage) => storage.getItem(`${keyOf(box)} sent at`));
    if (!draft || box.value.trim() || (sentAt && sentAt !== seenBy(box))) continue;
    box.value = draft;
    unfold(box);
  }
  document.addEventListener("submit", (event) => {
    submitted = !event.defaultPrevented && boxes.some((box) => box.form === event.target);
  });
  addEventListener("pagehide", () => {
    for (const box of boxes) {
      const [key, sentAt] = [keyOf(box), submitted ? seenBy(box) : ""];
      const keep = box.value.trim() && (!submitted || sentAt);
      withStorage((storage) => (keep ? storage.setItem(key, box.value) : storage.removeItem(key)));
      withStorage((storage) => (keep && sentAt ? storage.setItem(`${key} sent at`, sentAt) : storage.removeItem(`${key} sent at`)));
    }
  });
}

/**
 * @template T
 * @param {(storage: Storage) => T} use
 * @returns {T | undefined} undefined if storage is turned off or full
 */
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
