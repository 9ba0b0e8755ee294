// An incident document, its answers as they are held while it is evaluated, and edits to it.
import { normalise } from "./values.js";

/** @import { Edit, IncidentDocument, Question, Written } from "./types.js" */
/** @import { QuestionSet } from "./set.js" */

/** @typedef {IncidentDocument} Document */
/** @typedef {{value: string, origin?: "given" | "default" | "fixed", withheld?: boolean}} Answer */
/** @typedef {{id: string, answers: Map<Question, Answer>}} Row */

/** @type {Answer} */
export const noAnswer = Object.freeze({ value: "" });

export class Answers {
  /** @type {Map<Question, Answer>} */
  outside = new Map();
  /** @type {Map<string, Row[]>} */
  groups = new Map();

  /** @param {string | undefined} group */
  rows(group) {
    return this.groups.get(group ?? "") ?? [];
  }

  /** @param {Question} question */
  at(question, row = 0) {
    return (question.group ? this.rows(question.group)[row]?.answers : this.outside)?.get(question) ?? noAnswer;
  }

  /**
   * @param {Question} question
   * @param {number} row
   * @param {Answer} answer
   */
  put(question, row, answer) {
    (question.group ? this.rows(question.group)[row].answers : this.outside).set(question, answer);
  }
}

/**
 * Returns an answer's path as documents and findings write it: "3.2", "vehicles[0].6.8".
 * @param {Question} question
 * @param {number | string} row
 */
export function pathOf(question, row) {
  return question.group ? `${question.group}[${row}].${question.number}` : question.number;
}

/**
 * @param {IncidentDocument} doc
 * @param {string} group
 * @returns {Written[]}
 */
export function rowsOf(doc, group) {
  const rows = doc[group];
  return Array.isArray(rows) ? rows : [];
}

/** @param {Written[string]} written */
export function textOf(written) {
  return Array.isArray(written) ? written.join(";") : String(written ?? "");
}

/**
 * @param {QuestionSet} set
 * @param {IncidentDocument} doc
 */
export function readAnswers(set, doc) {
  const given = new Answers();
  const withheld = new Set(doc.not_supplied);
  /** @type {(written: Written, group: string | undefined, row: number) => void} */
  const read = (written, group, row) => {
    for (const question of set.members(group)) {
      const value = normalise(set, question, textOf(written[question.number]));
      if (value) given.put(question, row, { value, origin: "given" });
      else if (withheld.size && withheld.has(pathOf(question, row))) given.put(question, row, { value, origin: "given", withheld: true });
    }
  };
  read(doc.answers ?? {}, undefined, 0);
  for (const { name } of set.groups) {
    const rows = rowsOf(doc, name);
    given.groups.set(name, rows.map((row, i) => ({ id: textOf(row.id) || String(i), answers: new Map() })));
    rows.forEach((written, row) => read(written, name, row));
  }
  return given;
}

/**
 * Returns the document as it is after an edit. One to a row that has gone changes nothing.
 * @param {IncidentDocument} doc
 * @param {Edit} edit
 * @returns {IncidentDocument}
 */
export function applyEdit(doc, edit) {
  if (edit.action === "note") return { ...doc, notes: { ...doc.notes, [edit.note]: edit.value } };
  const group = edit.group ?? "";
  const rows = rowsOf(doc, group);
  const row = rows.findIndex((written, i) => (textOf(written.id) || String(i)) === edit.row);
  if (edit.action === "add") return row < 0 ? { ...doc, [group]: [...rows, { id: edit.row }] } : doc;
  if (group && row < 0) return doc;
  if (edit.action !== "set") return { ...doc, [group]: rows.toSpliced(row, 1), not_supplied: withoutRow(doc.not_supplied ?? [], group, row) };

  const path = group ? `${group}[${row}].${edit.question}` : edit.question;
  const answered = (/** @type {Written | undefined} */ written) => {
    const next = { ...written, [edit.question]: edit.value };
    if (!edit.value) delete next[edit.question];
    return next;
  };
  const after = group ? { ...doc, [group]: rows.with(row, answered(rows[row])) } : { ...doc, answers: answered(doc.answers) };
  return doc.not_supplied ? { ...after, not_supplied: doc.not_supplied.filter((other) => other !== path) } : after;
}

/**
 * Paths count rows, so those beneath a removed row move up.
 * @param {string[]} paths
 * @param {string} group
 * @param {number} removed
 */
function withoutRow(paths, group, removed) {
  return paths.flatMap((path) => {
    const m = /^(\w+)\[(\d+)(\].*)$/.exec(path);
    if (m?.[1] !== group || Number(m[2]) < removed) return [path];
    return Number(m[2]) === removed ? [] : [`${group}[${Number(m[2]) - 1}${m[3]}`];
  });
}
