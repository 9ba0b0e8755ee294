// @ts-check
// What one person has done to one incident, until the server has it all. Nothing here touches the network.
import { transact } from "./database.js";

/**
 * @typedef {object} Edit as offline.Edit is on the server
 * @property {"set" | "note" | "add" | "remove"} action
 * @property {string} [question]
 * @property {string} [group]
 * @property {string} [row]
 * @property {string} [note]
 * @property {string} [value]
 * @property {string} [was]
 * @property {boolean} [overrule]
 * @property {[string, string][]} [inputs]
 * @property {{question: string, answer: string}} [words] as the person read it, since the questions may change or go. It is not sent
 *
 * @typedef {{version: number, cautioned: boolean}} Mark what they had seen when they marked it to be recorded
 * @typedef {{id: string, service: string, incident: number, number: string, join: boolean, edits: Edit[], record: Mark | null}} Parcel
 *
 * @typedef {object} Held an edit that the server did not make
 * @property {string} name
 * @property {"changed" | "row-removed" | "number-taken" | "question-gone"} cause
 * @property {string} question
 * @property {string} mine
 * @property {string} theirs
 * @property {string} theirsText
 * @property {boolean} personal
 *
 * @typedef {{outcome: string, advice: string, findings: string[]}} Report
 * @typedef {{refusal: string, numberTaken: boolean}} Refusal
 *
 * @typedef {object} Work
 * @property {string} id
 * @property {string} person
 * @property {string} service
 * @property {number} order its place in the queue
 * @property {number} incident its id, or 0 until the server has started it
 * @property {string} number
 * @property {boolean} join whether to add it to the incident that has its number already
 * @property {Parcel | null} parcel what may have reached the server. It is sent unchanged until there is a reply
 * @property {Edit[]} edits what has been done since
 * @property {Mark | null} mark
 * @property {(Held & {edit: Edit})[]} held
 * @property {Refusal | null} refusal
 * @property {Report | null} report what the person has yet to be told
 *
 * @typedef {Pick<Work, "id" | "person" | "service" | "incident" | "number">} Subject
 */

export const numberQuestion = "1.1";

/** @param {Edit} edit */
export function nameOf(edit) {
  if (edit.action === "note") return "notes." + edit.note;
  if (edit.action !== "set") return "";
  return edit.group ? `${edit.group}[${edit.row}].${edit.question}` : (edit.question ?? "");
}

/**
 * Adds an edit in place of any that it makes needless.
 * @param {Edit[]} edits
 * @param {Edit} edit
 * @returns {Edit[]}
 */
export function withEdit(edits, edit) {
  if (edit.action === "remove") return [...edits.filter((e) => e.action !== "set" || e.group !== edit.group || e.row !== edit.row), edit];
  const earlier = edits.find((e) => nameOf(edit) && nameOf(e) === nameOf(edit));
  return [...edits.filter((e) => e !== earlier), earlier ? { ...edit, was: earlier.was, overrule: earlier.overrule } : edit];
}

/**
 * @param {Work} work
 * @param {Edit} edit
 */
export function addEdit(work, edit) {
  work.edits = withEdit(work.edits, edit);
  work.held = work.held.filter((held) => held.name !== nameOf(edit));
  if (nameOf(edit) === numberQuestion && !work.incident) [work.number, work.refusal, work.join] = [edit.value ?? "", null, false];
}

/** @param {Work} work */
export function unsentEdits(work) {
  return work.edits.reduce(withEdit, work.parcel?.edits ?? []);
}

/**
 * Reports whether it can go now, with no decision from its owner.
 * @param {Work} work
 */
export function isReady(work) {
  return work.parcel !== null || (!work.refusal && (!work.incident || work.edits.length > 0 || (work.mark !== null && !work.held.length)));
}

/** @param {Work} work */
export function needsDecision(work) {
  return work.refusal !== null || work.held.length > 0;
}

/** @param {Work} work */
export function isUnsent(work) {
  return isReady(work) || needsDecision(work);
}

/**
 * @param {import("./database.js").Transaction} tx
 * @param {string} person
 */
export async function workOf(tx, person) {
  return (await tx.all("work")).filter((work) => work.person === person).sort((a, b) => a.order - b.order);
}

/**
 * @param {Work[]} all
 * @param {Subject} subject
 */
export function findWork(all, subject) {
  return all.find((work) => work.id === subject.id) ?? all.find((work) => subject.incident && work.incident === subject.incident);
}

/**
 * Changes a person's work on an incident, starting it if need be.
 * @param {import("./database.js").Transaction} tx
 * @param {Subject} subject
 * @param {(work: Work) => void} change
 */
export async function changeWithin(tx, subject, change) {
  const all = await workOf(tx, subject.person);
  const { id, person, service, incident, number } = subject;
  const order = (all.at(-1)?.order ?? 0) + 1;
  const work = findWork(all, subject) ??
    { id, person, service, incident, number, order, join: false, parcel: null, edits: [], mark: null, held: [], refusal: null, report: null };
  if (!isUnsent(work)) work.order = order;
  change(work);
  tx.put("work", work);
}

/**
 * @param {Subject} subject
 * @param {(work: Work) => void} change
 */
export function changeWork(subject, change) {
  return transact((tx) => changeWithin(tx, subject, change));
}

/** @param {{service: string, number: string}} incident */
export function addressOf({ service, number }) {
  return `/incidents/${encodeURIComponent(service)}/${encodeURIComponent(number)}`;
}
