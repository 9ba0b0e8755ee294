// The incident that a form is working on: it turns what a person does into edits, and keeps its evaluation up to date.
import { applyEdit, pathOf } from "../evaluator/document.js";
import { evaluate } from "../evaluator/evaluate.js";
import { dayText, writeReading } from "../evaluator/time.js";
import { cleanText, normalise } from "../evaluator/values.js";
import { labelOf, nameOf, placeOf, shown } from "./field.js";
import { rowTitle } from "./layout.js";
import { earlierThan, followed } from "./typed-time.js";

/** @import { DateOrigin, Edit, Group, IncidentDocument, Question, QuestionData } from "../evaluator/types.js" */

const copiedTimes = "These times are the same as those of the vehicle before. Change any that differ.";

export class Draft {
  /** @type {Map<string, DateOrigin>} how each time that was typed here came by its date, by its input's name */
  dates = new Map();
  /** @type {Map<string, string>} what has been done for the person, by the name of the input at which to say so */
  remarks = new Map();
  /** @type {Map<string, string>} */
  #blankIDs = new Map();
  #onEdit;

  /**
   * @param {QuestionData} data
   * @param {IncidentDocument} doc
   * @param {(edit: Edit, after: IncidentDocument) => void} onEdit
   */
  constructor(data, doc, onEdit) {
    this.evaluation = evaluate(data, doc);
    this.#onEdit = onEdit;
  }

  /** @param {Edit} edit */
  #make(edit) {
    const after = applyEdit(this.evaluation.doc, edit);
    this.evaluation = evaluate(this.evaluation.set.data, after);
    this.#onEdit(edit, after);
  }

  /**
   * Returns the id of a group's next new row.
   * @param {string} group
   */
  blankID(group) {
    const id = this.#blankIDs.get(group) ?? Array.from(crypto.getRandomValues(new Uint8Array(10)), (n) => (n % 32).toString(32)).join("");
    this.#blankIDs.set(group, id);
    return id;
  }

  /** @param {string} group */
  #addRow(group) {
    const row = this.blankID(group);
    this.#blankIDs.delete(group);
    this.#make({ action: "add", group, row });
    return row;
  }

  /**
   * Adds a row beneath those that are shown, and returns its id. A vehicle starts with the times of the one before.
   * @param {Group} group
   */
  addAnother({ name }) {
    if (!this.evaluation.given.rows(name).length) this.#addRow(name); // or the new row would only take the blank one's place
    const id = this.#addRow(name);
    const e = this.evaluation;
    const row = e.given.rows(name).length - 1;
    const times = e.set.members(name).filter((q) => name === "vehicles" && q.kind === "datetime" && !q.added && e.effective.at(q, row - 1).value);
    for (const question of times) this.#set(question, id, e.effective.at(question, row - 1).value, "");
    if (times.length) this.remarks.set(nameOf(e, times[0], row), copiedTimes);
    return id;
  }

  /**
   * @param {string} group
   * @param {string} row
   */
  removeRow(group, row) {
    this.#make({ action: "remove", group, row });
  }

  /** @param {string} typed */
  setNote(typed) {
    const [value, was] = [cleanText(typed), this.evaluation.doc.notes?.general ?? ""];
    if (value !== cleanText(was)) this.#make({ action: "note", note: "general", value, was });
  }

  /**
   * Returns an input's place, and the answer that it shows, which in a blank row may be a default.
   * @param {string} name
   */
  find(name) {
    let e = this.evaluation;
    const place = placeOf(e, name);
    if (!place) return undefined;
    const { question, id } = place;
    const isBlank = place.row < 0;
    if (isBlank && id !== this.#blankIDs.get(question.group ?? "")) return undefined; // its row has gone
    if (isBlank) e = evaluate(e.set.data, applyEdit(e.doc, { action: "add", group: question.group ?? "", row: id }));
    const row = Math.max(place.row, 0);
    return { question, id, row, isBlank, was: shown(e, question, row).value };
  }

  /**
   * Gives an answer, unless it is the one that is shown.
   * @param {string} name
   * @param {string} value
   * @param {DateOrigin} [date]
   */
  answer(name, value, date) {
    const [found, before] = [this.find(name), this.evaluation];
    if (!found || value === found.was) return false;
    if (found.isBlank) this.#addRow(found.question.group ?? "");
    this.remarks.delete(name);
    this.#set(found.question, found.id, value, found.was, date);
    if (date) {
      this.dates.set(name, date);
      this.#follow(name, before);
    }
    return true;
  }

  /**
   * @param {Question} question
   * @param {string} id
   * @param {string} value
   * @param {string} was
   * @param {DateOrigin} [date]
   */
  #set({ number, group }, id, value, was, date) {
    this.#make({ action: "set", question: number, ...(group && { group, row: id }), value, was, ...(date && { date }) });
  }

  /**
   * Moves each time whose date filled itself in, if the time that the date came from has changed, and says so.
   * @param {string} changed
   * @param {Draft["evaluation"]} before
   */
  #follow(changed, before) {
    const moved = new Set();
    for (const question of this.evaluation.set.form.filter((q) => q.kind === "datetime")) {
      (question.group ? this.evaluation.given.rows(question.group) : [{ id: "" }]).forEach(({ id }, row) => {
        const e = this.evaluation;
        const [name, was] = [nameOf(e, question, row), e.given.at(question, row).value];
        const date = this.dates.get(name);
        const reading = name !== changed && date?.filled_at ? followed(was, earlierThan(before, question, row), earlierThan(e, question, row)) : undefined;
        if (reading === undefined) return;
        this.#set(question, id, normalise(e.set, question, writeReading(reading)), was, date);
        moved.add(`${question.subject} is now on ${dayText(reading)}`);
      });
    }
    if (moved.size) this.remarks.set(changed, `Dates that filled themselves in have followed: ${[...moved].join("; ")}.`);
  }

  /** Says in words each answer and row that recording would drop. */
  setAside() {
    const e = this.evaluation;
    return [...e.set.blocks()].flatMap(({ question, group }) => {
      /** @type {(question: Question, row: number) => string[]} */
      const say = (q, row) => (e.setAside.includes(pathOf(q, row)) ? [`${q.text} ${labelOf(e, q, row, e.given.at(q, row).value)}`] : []);
      if (question) return say(question, 0);
      return e.given.rows(group.name).flatMap((_, row) => {
        const [title, answers] = [rowTitle(e, group, row), e.set.members(group.name).flatMap((member) => say(member, row))];
        return e.applies(group) ? answers.map((answer) => `${title}. ${answer}`) : [`${title}, with all its answers`];
      });
    });
  }
}
