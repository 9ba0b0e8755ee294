// Draws and runs a whole incident's form on one page, with no server. It stores and sends nothing: it reports each edit.
import { morph } from "../form/morph.js";
import { announce, focusOn, questionOf, unfold } from "../form/page.js";
import { startParts } from "../form/parts.js";
import { startShortcuts } from "../form/shortcuts.js";
import { startTypeahead } from "../form/typeahead.js";
import { anchorOf, h } from "./dom.js";
import { Draft } from "./draft.js";
import { labelOf, likeliest, optionsOf, rowName } from "./field.js";
import { drawFinder, gridFor, northings, startFinders } from "./finder.js";
import { drawClass, drawNote, drawPart, drawProgress, drawSummary, partsOf, rowTitle } from "./layout.js";
import { afterPress } from "./pointer.js";
import { announceQuestions, drawQuestion, tagOf } from "./question.js";
import { readQuestion } from "./read.js";
import { search } from "./search.js";

/** @import { Edit, IncidentDocument, QuestionData } from "../evaluator/types.js" */
/** @import { Field } from "./field.js" */

/** @typedef {{data: QuestionData, document: IncidentDocument, onEdit: (edit: Edit, after: IncidentDocument) => void}} FormOptions */

const note = "notes.general";
const pauseInTyping = 1500;

/**
 * @param {HTMLElement} element
 * @param {FormOptions} options
 */
export function drawForm(element, options) {
  return new OnePageForm(element, options);
}

export class OnePageForm {
  #root = h("div.incident__narrow");
  #options;
  #draft;
  /** Whether to say what is missing, as well as what is wrong. */
  #checking = false;
  /** @type {Map<string, string>} the caller's messages, by the name of their input */
  #pinned = new Map();
  /** @type {Map<string, string>} words from which nothing has been chosen, by the name of their input */
  #searches = new Map();
  /** @type {Map<string, string>} how each question was last drawn, by its id, so that only those that change are drawn again */
  #drawn = new Map();
  /** @type {Field[]} */
  #fields = [];
  /** @type {HTMLElement | null} a question whose inputs hold more than has been read */
  #unread = null;
  #pause = 0;
  #ended = new AbortController();

  /**
   * @param {HTMLElement} element
   * @param {FormOptions} options
   */
  constructor(element, options) {
    this.#options = options;
    this.#draft = new Draft(options.data, options.document, options.onEdit);
    element.replaceChildren(this.#root);
    if (!document.getElementById("announcements")) element.append(h("div.visually-hidden", { id: "announcements", "aria-live": "polite" }));
    this.#draw();
    this.#listen();
    // These need only an element that holds the questions.
    const form = /** @type {HTMLFormElement} */ (this.#root);
    startTypeahead(form, (name, words) => this.#matches(name, words).map(({ code, label, heading = "" }) => ({ code, label, heading })));
    startShortcuts(form);
    startParts(form);
    startFinders(this.#root, () => gridFor(this.evaluation), (easting, point) => {
      const number = this.#draft.find(easting)?.question.number ?? "";
      this.#draft.answer(easting, String(point.easting));
      this.#draft.answer(easting.slice(0, -number.length) + northings.get(number), String(point.northing));
      this.#redraw();
    });
  }

  /** What follows from the answers as they now stand. */
  get evaluation() {
    return this.#draft.evaluation;
  }

  /** Shows all that is missing or wrong, and reports whether there is nothing. */
  check() {
    this.flush();
    this.#checking = true;
    this.#draw();
    if (this.evaluation.blocked) document.getElementById("form-problems")?.focus();
    return !this.evaluation.blocked;
  }

  /** Says what a person should see before recording: each answer and row that would be dropped, and times that are unlikely. */
  cautions() {
    const { findings, set } = this.evaluation;
    const unlikely = findings.filter((f) => f.severity === "information" && set.data.checks.some((check) => check.rule === f.rule));
    return [...this.#draft.setAside().map((words) => "This no longer applies, and will be dropped: " + words), ...new Set(unlikely.map((f) => f.message))];
  }

  /**
   * Returns an answer that has just been given, and its question, as people read them.
   * @param {{question?: string, group?: string, row?: string, value?: string}} edit
   */
  wordsOf({ question: number, group, row: id, value = "" }) {
    const e = this.evaluation;
    const question = e.set.members(group).find((q) => q.number === number);
    const row = group ? e.given.rows(group).findIndex((one) => one.id === id) : 0;
    if (!question || row < 0) return undefined;
    const within = e.set.group(group);
    return { question: question.text + (within ? ` (${rowTitle(e, within, row)})` : ""), answer: value && labelOf(e, question, row, value) };
  }

  /**
   * Shows messages at their questions, until each is answered again. A row may be named by its id or its position.
   * @param {{name: string, message: string}[]} problems
   */
  showProblems(problems) {
    this.#pinned.clear();
    for (const { name: given, message } of problems) {
      const name = this.#fields.find((f) => f.path === given)?.name ?? given;
      this.#pinned.set(name, [this.#pinned.get(name), message].filter(Boolean).join(" "));
    }
    this.#draw();
    for (const name of this.#pinned.keys()) {
      const element = document.getElementById(anchorOf(name));
      if (element) unfold(element);
    }
  }

  /** @param {IncidentDocument} doc */
  replace(doc) {
    const { dates } = this.#draft;
    this.#draft = Object.assign(new Draft(this.#options.data, doc, this.#options.onEdit), { dates });
    this.#draw();
  }

  /** Reports whatever has been typed and not yet left. */
  flush() {
    if (!this.#unread) return;
    this.#read(this.#unread);
    this.#redraw();
  }

  destroy() {
    this.#ended.abort();
    clearTimeout(this.#pause);
    this.#root.remove();
  }

  #listen() {
    const [root, { signal }] = [this.#root, this.#ended];
    root.addEventListener("input", ({ target }) => {
      const question = questionOf(target);
      this.#unread = question;
      // Half a time or half a search means nothing, so those wait until the person moves on.
      if (!question || !(target instanceof Element) || !target.hasAttribute("data-save-on-pause")) return;
      this.#read(question);
      clearTimeout(this.#pause);
      this.#pause = window.setTimeout(() => this.#redraw(), pauseInTyping);
    });
    root.addEventListener("change", ({ target }) => {
      const question = questionOf(target);
      if (!question) return;
      this.#read(question);
      // A date fills itself in only once the focus has reached its box, so that typing there replaces it.
      if (target instanceof Element && target.closest(".time")) setTimeout(() => this.#redraw());
      else this.#redraw();
    });
    root.addEventListener("click", (event) => this.#click(event));
    document.addEventListener("visibilitychange", () => document.hidden && this.flush(), { signal });
    addEventListener("pagehide", () => this.flush(), { signal });
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const pressed = event.target instanceof Element ? event.target.closest("button[data-group], a[href^='#']") : null;
    if (!(pressed instanceof HTMLElement)) return;
    // The address's fragment belongs to the page that holds the form.
    event.preventDefault();
    let id = pressed.getAttribute("href")?.slice(1) ?? "";
    const group = this.evaluation.set.group(pressed.dataset.group);
    if (group && pressed.dataset.remove) {
      this.#draft.removeRow(group.name, pressed.dataset.remove);
      id = anchorOf(group.name);
      announce(`The ${group.rowTitle} has been removed.`);
    } else if (group) id = anchorOf(rowName(group.name, this.#draft.addAnother(group)));
    if (group) this.#draw();
    const target = document.getElementById(id);
    if (target) focusOn(target);
    if (target?.hasAttribute("tabindex")) target.focus();
  }

  /** @param {HTMLElement} element */
  #read(element) {
    const name = element.dataset.name ?? "";
    const [found, before] = [this.#draft.find(name), this.evaluation];
    this.#unread = null;
    this.#drawn.delete(element.id);
    if (name === note) this.#draft.setNote(element.querySelector("textarea")?.value ?? "");
    if (found) {
      const { value, date, searched } = readQuestion(element, before, found, found.was, this.#draft.dates.get(name));
      if (searched) this.#searches.set(name, searched);
      else this.#searches.delete(name);
      this.#draft.answer(name, value, date);
    }
    if (this.evaluation !== before) this.#pinned.delete(name);
  }

  /**
   * @param {string} name
   * @param {string} words
   */
  #matches(name, words) {
    const [found, e] = [this.#draft.find(name), this.evaluation];
    return found ? search(e.set.data, found.question, optionsOf(e, found.question, found.row), words, likeliest(e, found.question, found.row)) : [];
  }

  #redraw() {
    afterPress(() => this.#root.isConnected && this.#draw());
  }

  #draw() {
    clearTimeout(this.#pause);
    const e = this.evaluation;
    const parts = partsOf(e, (group) => this.#draft.blankID(group.name), this.#checking);
    const [before, focused] = [this.#fields, document.activeElement];
    const typing = (focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement) && focused.hasAttribute("data-save-on-pause") ? focused : undefined;
    this.#fields = parts.flatMap((part) => part.fields);
    for (const f of this.#fields) this.#annotate(f, typing);

    const pinned = [...this.#pinned].map(([name, message]) => ({ id: name === note || this.#fields.some((f) => f.name === name) ? anchorOf(name) : "", message }));
    const problems = [...pinned, ...(this.#checking ? parts.flatMap((part) => part.obstacles) : [])];
    const newer = h("div.incident__narrow", {},
      drawSummary(problems.filter(({ message }, i) => problems.findIndex((other) => other.message === message) === i)),
      h("div.parts", { id: "parts" }, parts.map((part) => drawPart(part, (f) => [drawFinder(e, f), this.#drawField(f)])), drawProgress(parts)),
      drawClass(e),
      drawNote(typing?.name === note ? typing.value : (e.doc.notes?.general ?? ""), this.#pinned.get(note) ?? ""),
      h("div", { id: "parts-end", tabindex: -1 }));
    const top = focused?.getBoundingClientRect().top ?? 0;
    morph(this.#root, newer, (element) => element === this.#unread);
    // What the person is working on holds still, whatever changes above it.
    if (focused?.isConnected && this.#root.contains(focused)) scrollBy({ top: focused.getBoundingClientRect().top - top, behavior: "instant" });
    if (before.length) tell(before, this.#fields);
    this.#root.dispatchEvent(new Event("irs:refreshed", { bubbles: true }));
  }

  /**
   * Adds to a field what only this showing of the form knows.
   * @param {Field} f
   * @param {HTMLInputElement | HTMLTextAreaElement | undefined} typing
   */
  #annotate(f, typing) {
    const [searched, remark] = [this.#searches.get(f.name), this.#draft.remarks.get(f.name)];
    f.problem = this.#pinned.get(f.name) ?? f.problem;
    if (remark) f.advice.push(remark);
    if (searched) [f.typed, f.first] = [searched, this.#matches(f.name, searched)];
    if (typing?.name === f.name) f.typed = typing.value;
  }

  /** @param {Field} f */
  #drawField(f) {
    const look = JSON.stringify({ ...f, question: f.question.text, options: f.options.map((o) => o.code + o.label).join() });
    const isSame = this.#drawn.get(f.id) === look && document.getElementById(f.id);
    this.#drawn.set(f.id, look);
    return isSame ? h(tagOf(f), { id: f.id, "data-as-before": true }) : drawQuestion(f);
  }
}

/**
 * Announces the questions that have appeared, and the problems and advice that have come up.
 * @param {Field[]} before
 * @param {Field[]} fields
 */
function tell(before, fields) {
  const known = new Map(before.map((f) => [f.name, f]));
  const appeared = fields.filter((f) => !known.has(f.name));
  const news = fields.flatMap((f) => [f.problem, ...f.advice].filter((said) => said && said !== known.get(f.name)?.problem && !known.get(f.name)?.advice.includes(said)));
  // More than a few come only from a check, whose summary has the focus.
  if (news.length <= 3) news.forEach(announce);
  announceQuestions(appeared.map((f) => f.question.text));
}
