// @ts-check
// Saves each answer as it is given, one request at a time, and keeps it until the server has it.
import { focusOn, questionOf, questionsIn, showState } from "./page.js";
import { refresh } from "./refresh.js";
import { Unsaved } from "./unsaved.js";

const pauseInTyping = 1500;
const retryAfter = 4000;
const patience = 20_000;

/** @param {HTMLFormElement} form */
export function startAutosave(form) {
  const unsaved = new Unsaved(form.dataset.autosave ?? "");
  /** @type {import("./page.js").SaveState} */
  let outcome = "saved";
  /** @type {Promise<void> | null} */
  let running = null;
  let [retry, pause, leaving] = [0, 0, false];

  /** @param {string} name */
  const valueOf = (name) => String(new FormData(form).get(name) ?? "");

  /**
   * @param {Map<string, import("./unsaved.js").Answer>} batch
   * @param {RequestInit} options
   */
  function post(batch, options) {
    const body = new URLSearchParams([["_seed", valueOf("_seed")], ...[...batch.values()].flatMap((answer) => answer.entries)]);
    return fetch(form.action, { method: "POST", body, headers: { "X-Csrf-Token": valueOf("_csrf") }, ...options });
  }

  async function sendAll() {
    clearTimeout(retry);
    for (;;) {
      const batch = new Map([...unsaved.answers].filter(([, answer]) => answer.ready));
      if (!batch.size) return showState(unsaved.answers.size ? "typing" : "saved");
      if (outcome === "saved") showState("saving");
      let [status, text] = [0, ""];
      try {
        const response = await post(batch, { signal: AbortSignal.timeout(patience) });
        text = await response.text();
        status = response.status;
      } catch {
        // No answer is the same to the person as a server that is away.
      }
      if (status !== 200 || !(await refresh(form, text, batch, unsaved))) {
        outcome = status === 401 ? "signed-out" : status >= 400 && status < 500 && status !== 429 ? "refused" : "offline";
        if (outcome !== "refused") retry = setTimeout(save, retryAfter);
        return showState(outcome, outcome === "refused" ? text : "");
      }
      outcome = "saved";
      // A new incident number is a new address.
      if (new URL(form.action).pathname !== location.pathname) history.replaceState(null, "", form.action);
    }
  }

  function save() {
    return (running ??= sendAll().finally(() => (running = null)));
  }

  function finishAll() {
    for (const answer of unsaved.answers.values()) answer.ready = true;
  }

  form.addEventListener("input", (event) => {
    const question = questionOf(event.target);
    if (!question || !(event.target instanceof Element) || !event.target.hasAttribute("name")) return;
    unsaved.note(question, false);
    if (outcome === "saved") showState("typing");
    clearTimeout(pause);
    // Half a time or half a search means nothing, so those wait until the person moves on.
    if (event.target.hasAttribute("data-save-on-pause")) pause = setTimeout(() => finished(question), pauseInTyping);
  });

  /** @param {HTMLElement} question */
  function finished(question) {
    clearTimeout(pause);
    unsaved.note(question, true);
    void save();
  }

  form.addEventListener("change", (event) => {
    const question = questionOf(event.target);
    if (question && event.target instanceof Element && event.target.hasAttribute("name")) finished(question);
  });
  // Typing that ends as it began raises no change.
  form.addEventListener("focusout", (event) => {
    const question = questionOf(event.target);
    if (question && unsaved.answers.get(question.dataset.name ?? "")?.ready === false) finished(question);
  });

  form.addEventListener("submit", async (event) => {
    if (leaving || (!unsaved.answers.size && !running)) return;
    event.preventDefault();
    const held = new Set(form.querySelectorAll("[data-held]"));
    finishAll();
    await save();
    const needsAttention = questionsIn(form).find((question) => question.hasAttribute("data-held") && !held.has(question));
    if (needsAttention) return focusOn(needsAttention);
    if (outcome === "offline") return document.getElementById("save-status")?.focus();
    // The server carries a form through a fresh sign-in, and explains a refusal. A form cannot be
    // submitted again from within its own submit event.
    setTimeout(() => {
      leaving = true;
      form.requestSubmit(event.submitter?.isConnected ? event.submitter : null);
      leaving = false;
    });
  });

  // The next page should show the answer that leaving this one's last box has just sent.
  document.addEventListener("click", async (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[href^='/']") : null;
    if (!(link instanceof HTMLAnchorElement) || !running || outcome !== "saved" || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    await running;
    location.assign(link.href);
  });

  // Signing out clears the tab's storage, so what is waiting there must be saved first.
  const signOut = document.querySelector("form[action='/sign-out']");
  signOut?.addEventListener("submit", async (event) => {
    if (leaving || !(signOut instanceof HTMLFormElement) || (!unsaved.answers.size && !running)) return;
    event.preventDefault();
    finishAll();
    await save();
    if (unsaved.answers.size && !unsaved.isOnDevice && !confirm("Some answers have not been saved, and signing out will lose them. Sign out anyway?")) return;
    setTimeout(() => {
      leaving = true;
      signOut.requestSubmit();
      leaving = false;
    });
  });

  addEventListener("online", () => unsaved.answers.size && void save());
  addEventListener("pagehide", () => {
    if (unsaved.answers.size) post(unsaved.answers, { keepalive: true }).catch(() => {});
  });
  addEventListener("beforeunload", (event) => {
    if (outcome === "offline" && unsaved.answers.size && !unsaved.isOnDevice) event.preventDefault();
  });

  if (unsaved.answers.size) {
    for (const question of questionsIn(form)) unsaved.restore(question);
    void save();
  }
  form.dataset.ready = "";
}
