// @ts-check
// Makes an incident's pages quicker. Every journey also works without it, and it knows no rule:
// it sends each answer to the server, and shows the page that comes back.
import { startAutosave } from "./form/autosave.js";
import { keepDrafts } from "./form/drafts.js";
import { watchCautions } from "./form/cautions.js";
import { focusOn } from "./form/page.js";
import { startParts } from "./form/parts.js";
import { startShortcuts } from "./form/shortcuts.js";
import { startTypeahead } from "./form/typeahead.js";

document.documentElement.classList.add("scripted");

const form = document.querySelector("form[data-autosave]");
if (form instanceof HTMLFormElement) {
  startTypeahead(form);
  startShortcuts(form);
  startParts(form);
  startAutosave(form);
  watchCautions(form);
}
keepDrafts();

/** Starts the keyboard at the question that was asked for, or else past the menus, unless the page has something to say first. */
function placeFocus() {
  if (document.activeElement !== document.body) return;
  const target = document.querySelector(":target");
  if (target instanceof HTMLElement && target.id.startsWith("q-")) return focusOn(target);
  if (target || document.querySelector("[autofocus], .notice[role]")) return;
  /** @type {HTMLElement | null} */ (document.querySelector("h1[tabindex]"))?.focus({ preventScroll: true });
}
// Any sooner, and the browser's own move to the fragment would take the focus back.
addEventListener("load", () => requestAnimationFrame(placeFocus));
document.addEventListener("click", (event) => {
  const link = event.target instanceof Element ? event.target.closest("a[href^='#q-']") : null;
  const target = link && document.getElementById(link.getAttribute("href")?.slice(1) ?? "");
  if (target) {
    event.preventDefault();
    focusOn(target);
  }
});

document.getElementById("print")?.addEventListener("click", () => print());
