// @ts-check
// Turns the search box of a long list into a combo box. Choosing a match ticks that option's own radio,
// so the form is read in the same way with the script and without it.
import { announce, inputsOf, questionOf } from "./page.js";

/** @typedef {{code: string, label: string, heading: string}} Match */

const pauseThatEndsASearch = 2500;

/**
 * @param {HTMLFormElement} form
 * @param {(name: string, words: string) => Match[]} [find] searches in place of the server
 */
export function startTypeahead(form, find) {
  /** @type {Match[]} */
  let matches = [];
  let active = -1;
  /** @type {AbortController | undefined} */
  let asking;
  /** @type {Promise<void>} */
  let searching = Promise.resolve();
  /** @type {HTMLInputElement | null} */
  let justChosenIn = null;
  /** The last search that was sent as still being typed. */
  let unfinished = "";
  let pause = 0;

  // The server notes what a list has no word for, but only once the person has paused, chosen or left.
  function finish() {
    clearTimeout(pause);
    if (unfinished) fetch(unfinished, { keepalive: true, headers: { Accept: "application/json" } }).catch(() => {});
    unfinished = "";
  }

  /** @param {EventTarget | null} target */
  const boxAt = (target) => (target instanceof HTMLInputElement && target.hasAttribute("data-search") ? target : null);
  /** @param {HTMLInputElement} box */
  const listOf = (box) => /** @type {HTMLElement} */ (document.getElementById(box.id + "-matches"));

  function enhance() {
    for (const box of form.querySelectorAll("input[data-search]:not([role])")) {
      box.role = "combobox";
      box.ariaAutoComplete = "list";
      box.ariaExpanded = "false";
      box.setAttribute("aria-controls", box.id + "-matches");
    }
  }

  /** @param {HTMLInputElement} box */
  function close(box) {
    asking?.abort();
    finish();
    [matches, active] = [[], -1];
    draw(box);
  }

  /** @param {HTMLInputElement} box */
  function draw(box) {
    const list = listOf(box);
    if (!list) return;
    list.replaceChildren(...matches.map((match, i) => {
      const item = document.createElement("li");
      Object.assign(item, { id: `${list.id}-${i}`, role: "option", ariaSelected: String(i === active), textContent: match.label });
      item.dataset.code = match.code;
      Object.assign(item.appendChild(document.createElement("span")), { className: "hint", textContent: match.heading });
      item.addEventListener("click", () => choose(box, match));
      return item;
    }));
    list.hidden = !matches.length;
    box.ariaExpanded = String(!list.hidden);
    if (active < 0) return box.removeAttribute("aria-activedescendant");
    box.setAttribute("aria-activedescendant", list.children[active].id);
    list.children[active].scrollIntoView({ block: "nearest" });
  }

  /** @param {HTMLInputElement} box */
  async function search(box) {
    asking?.abort();
    const words = box.value.trim();
    clearTimeout(pause);
    unfinished = "";
    if (!words) return close(box);
    const { signal } = (asking = new AbortController());
    let found = find?.(questionOf(box)?.dataset.name ?? "", words);
    if (!found) try {
      const query = new URLSearchParams({ for: questionOf(box)?.dataset.name ?? "", words });
      unfinished = `${form.dataset.options}?${query}`;
      pause = window.setTimeout(finish, pauseThatEndsASearch);
      const response = await fetch(unfinished + "&typing=1", { signal, headers: { Accept: "application/json" } });
      found = response.ok ? /** @type {Match[]} */ (await response.json()) : searchPage(box, words);
    } catch {
      found = searchPage(box, words);
    }
    if (signal.aborted) return;
    // The best match is marked, so that Enter takes it. Nothing else does.
    [matches, active] = [found, found.length ? 0 : -1];
    draw(box);
    const holder = listOf(box).parentElement;
    if (found.length) return holder?.removeAttribute("data-no-match");
    holder?.setAttribute("data-no-match", noMatchIn(box));
    announce(noMatchIn(box));
  }

  /**
   * @param {HTMLInputElement} box
   * @param {Match} match
   */
  function choose(box, match) {
    close(box);
    justChosenIn = box;
    box.value = match.label;
    const radio = radiosBeside(box).find((radio) => radio.value === match.code);
    if (radio) radio.checked = true;
    else box.value = match.code;
    box.dispatchEvent(new Event("change", { bubbles: true }));
  }

  form.addEventListener("input", (event) => {
    const box = boxAt(event.target);
    justChosenIn = null;
    if (box) searching = search(box);
  });
  // Typing should start a new search, not add to the label of the last choice.
  form.addEventListener("focusin", (event) => boxAt(event.target)?.select());
  form.addEventListener("focusout", (event) => {
    const box = boxAt(event.target);
    justChosenIn = null;
    if (box) close(box);
  });
  // A press on a match must not take the focus from the box, which would close the list before the click.
  form.addEventListener("mousedown", (event) => {
    if (event.target instanceof Element && event.target.closest(".search__matches")) event.preventDefault();
  });
  form.addEventListener("keydown", async (event) => {
    const box = boxAt(event.target);
    if (!box || event.isComposing) return;
    if (event.key === "Escape") close(box);
    if (event.key === "Tab" && !event.shiftKey && box === justChosenIn) {
      // The question is answered, so Tab carries on from its last stop, past the suggestions.
      /** @type {HTMLElement | null | undefined} */ (questionOf(box)?.querySelector(".browse:not([open]) > summary"))?.focus({ preventScroll: true });
    }
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (!matches.length) return void (searching = search(box));
      active = (active + (event.key === "ArrowDown" ? 1 : matches.length - 1)) % matches.length;
      draw(box);
    }
    if (event.key === "Enter") {
      event.preventDefault();
      await searching;
      if (matches[active]) choose(box, matches[active]);
      else box.dispatchEvent(new Event("change", { bubbles: true }));
    }
  });
  form.addEventListener("irs:refreshed", enhance);
  enhance();
}

/**
 * Only the commonest hazardous materials are listed, and any UN number is an answer.
 * @param {HTMLInputElement} box
 */
function noMatchIn(box) {
  return questionOf(box)?.dataset.name?.endsWith(".5.19")
    ? "Only common materials are listed. For another, type its four-digit UN number and press Enter."
    : "Nothing matches. Try another word, or browse the list.";
}

/**
 * @param {HTMLInputElement} box
 * @returns {HTMLInputElement[]}
 */
function radiosBeside(box) {
  return /** @type {HTMLInputElement[]} */ (inputsOf(questionOf(box) ?? box).filter((input) => input.type === "radio"));
}

/**
 * Searches the options that are on the page, for when the server cannot be reached.
 * @param {HTMLInputElement} box
 * @param {string} words
 * @returns {Match[]}
 */
function searchPage(box, words) {
  const wanted = words.toLowerCase().split(/\s+/);
  return radiosBeside(box)
    .filter((radio) => radio.closest(".browse"))
    .map((radio) => {
      const trail = [];
      for (let branch = radio.closest(".browse details"); branch; branch = branch.parentElement?.closest(".browse details") ?? null) {
        trail.unshift(branch.firstElementChild?.textContent ?? "");
      }
      return { code: radio.value, label: radio.parentElement?.textContent?.trim() ?? "", heading: trail.join(" > ") };
    })
    .filter((match) => wanted.every((word) => `${match.heading} ${match.label}`.toLowerCase().includes(word)))
    .slice(0, 10);
}
