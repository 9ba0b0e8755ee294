// @ts-check
// One incident in the app: its copy with the person's unsent edits on top, on one page.
import { applyEdit } from "../evaluator/document.js";
import { drawForm } from "../onepage/form.js";
import { answerList, decisionNotices } from "./decisions.js";
import { button, confirmed, element, link, list, notice, paragraph, show } from "./dom.js";
import { backLink, heading } from "./home.js";
import { adviceNotice } from "./unsent.js";
import { addEdit, addressOf, changeWork, findWork, nameOf, numberQuestion, unsentEdits } from "./work.js";

/**
 * @typedef {import("./work.js").Work} Work
 * @typedef {import("./work.js").Edit} Edit
 * @typedef {import("./app.js").State} State
 * @typedef {import("./database.js").IncidentDocument} IncidentDocument
 */

const pauseBeforeSending = 2000;

/**
 * @param {State} state
 * @param {Work | undefined} work
 * @param {import("./database.js").Copy | undefined} copy
 * @returns {IncidentDocument | undefined} undefined if the device has nothing to put the edits on
 */
function documentOf(state, work, copy) {
  const { service, station, name, officer } = state.holder.person;
  const blank = work && !work.incident && { answers: { [numberQuestion]: work.number, "1.2": service, ...(station && { "1.3": station }), ...(officer && { "1.4": name }) } };
  const base = copy?.document ?? blank;
  return base ? (work ? unsentEdits(work) : []).reduce((doc, edit) => applyEdit(doc, /** @type {Parameters<typeof applyEdit>[1]} */ (edit)), base) : undefined;
}

/**
 * Says why there is no form, and where to go instead.
 * @param {import("./work.js").Subject} subject
 * @param {import("./database.js").Copy | undefined} copy
 * @param {Work | undefined} work
 * @param {boolean} isOnline
 */
function absenceNotice(subject, copy, work, isOnline) {
  const isDone = work?.report?.outcome === "recorded";
  const why = copy && !copy.draft ? `It is now ${copy.status}. ` : "Its other answers are not on this device. ";
  const onward = isOnline ? link(addressOf(subject), "Open it on the full site") : "Open it when you are back online.";
  return notice(isDone ? "green" : "blue", "", paragraph(isDone && "Your work has been sent. ", why, onward), work && !work.refusal && answerList(unsentEdits(work)));
}

/**
 * @param {import("./app.js").App} app
 * @param {import("./work.js").Subject} subject
 * @param {boolean} wasPressed whether a button on the server's page led here
 * @returns {import("./app.js").Screen}
 */
export function incidentScreen(app, subject, wasPressed) {
  const [title, headline] = [heading("Incident " + subject.number), element("p", { class: "muted" })];
  const [notices, failure, sheet] = [element("div", { "aria-live": "polite" }), element("div", { role: "alert" }), element("div", { class: "incident" })];
  const actions = element("div", { class: "button-group" }, button("Record this incident", record, "button"), button("Finish later", () => app.go("/offline"), "button button--secondary"));

  /** @type {ReturnType<typeof drawForm> | undefined} */
  let form;
  /** What the form shows: its document as text, the version of the copy beneath that, and that of the questions. */
  const shown = { document: "", version: 0, questions: "" };
  /**
   * The last value that the form gave for each answer, which the server may have by now.
   * @type {Map<string, string | undefined>}
   */
  const given = new Map();
  /** @type {Edit[]} */
  const unkept = [];
  let keeping = Promise.resolve(true);

  /**
   * @param {Edit} edit
   * @param {IncidentDocument} after
   */
  function onEdit(edit, after) {
    const name = nameOf(edit);
    unkept.push({ ...edit, words: form?.wordsOf(edit), ...(name && given.has(name) && { was: given.get(name) }) });
    given.set(name, edit.value);
    shown.document = JSON.stringify(after);
    void keep();
  }

  /** Writes to the device the edits that are only in this page, and reports whether it could. */
  function keep() {
    return (keeping = keeping.then(async () => {
      const edits = [...unkept];
      if (!edits.length) return true;
      try {
        await changeWork(subject, (work) => {
          for (const edit of edits) addEdit(work, edit);
          [work.mark, work.report] = [null, null];
        });
      } catch {
        return showUnkept();
      }
      unkept.splice(0, edits.length);
      show(failure);
      void navigator.storage?.persist?.();
      app.outbox.sendIn(pauseBeforeSending);
      return true;
    }));
  }

  function showUnkept() {
    show(failure, notice("red", "This device could not keep your last answers", paragraph("They are only on this page, so do not close it. Free some space, then try again."), button("Try again", keep)));
    failure.scrollIntoView();
    return false;
  }

  /** @type {import("./decisions.js").Decide} */
  async function decide(change) {
    await changeWork(subject, (work) => {
      change(work);
      if (work.mark && work.mark.version !== shown.version) work.mark = { ...work.mark, version: shown.version, cautioned: false };
    });
    title.focus();
    void app.outbox.send();
  }

  async function record() {
    form?.flush();
    if (!form?.check() || !(await keep())) return;
    const cautions = form.cautions();
    if (cautions.length && !(await confirmed("Check before you record", [list(cautions)], "Record it anyway", "Go back"))) return;
    try {
      await changeWork(subject, (work) => ([work.mark, work.report] = [{ version: shown.version, cautioned: cautions.length > 0 }, null]));
    } catch {
      return showUnkept();
    }
    app.go("/offline");
    void app.outbox.send();
  }

  /**
   * Shows what has come from the server or from another tab, but never from under the person's hands.
   * @param {State} state
   * @param {IncidentDocument | undefined} doc
   * @param {number} version
   */
  function drawSheet({ questions, holder }, doc, version) {
    const isBusy = unkept.length > 0 || sheet.contains(document.activeElement);
    if (form && isBusy && holder.hours) return;
    if (form && (!doc || questions?.version !== shown.questions)) {
      form.flush();
      form.destroy();
      form = undefined;
      sheet.replaceChildren();
    }
    if (!doc || !questions) return;
    if (!form || JSON.stringify(doc) !== shown.document) {
      if (form) form.replace(doc);
      else form = drawForm(sheet, { data: questions, document: doc, onEdit });
      given.clear();
    }
    Object.assign(shown, { document: JSON.stringify(doc), version, questions: questions.version });
  }

  const leaving = new AbortController();
  const { signal } = leaving;
  document.addEventListener("visibilitychange", () => document.hidden && form?.flush(), { signal });
  addEventListener("pagehide", () => form?.flush(), { signal });
  addEventListener("beforeunload", (event) => failure.hasChildNodes() && event.preventDefault(), { signal });

  return {
    title: "Incident " + subject.number,
    body: element("div", {}, backLink(), title, headline, failure, notices, sheet, actions),
    update(state) {
      const work = findWork(state.work, subject);
      subject = work ?? subject;
      const copy = state.copies.find(({ id }) => id === subject.incident);
      app.outbox.open = subject.incident;
      title.textContent = "Incident " + (copy?.number ?? subject.number);
      headline.textContent = copy?.headline ?? "";
      const isEditable = !copy || copy.draft || Boolean(work?.refusal);
      drawSheet(state, isEditable ? documentOf(state, work, copy) : undefined, copy?.version ?? 0);
      actions.hidden = !form;
      show(notices,
        wasPressed && !work?.mark && notice("blue", "The server did not answer when you pressed that button", paragraph("Carry on here. Your answers are kept on this device.")),
        ...(work ? [...decisionNotices(work, decide, () => app.go("/offline")), adviceNotice(work)] : []),
        work?.mark && notice("amber", "Marked to be recorded", paragraph("It is recorded once it has been sent. If you change an answer, press Record again.")),
        !form && absenceNotice(subject, copy, work, app.outbox.link === "reached"));
    },
    leave() {
      form?.flush();
      form?.destroy();
      leaving.abort();
      app.outbox.open = 0;
    },
  };
}
