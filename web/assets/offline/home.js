// @ts-check
// The app's short screens: its home page, starting an incident, and what it shows when it is nobody's.
import { counted, element, link, notice, paragraph, show } from "./dom.js";
import { endOf } from "./holder.js";
import { reportNotices, stateOf, unsentNotice } from "./unsent.js";
import { changeWork, isUnsent, needsDecision, numberQuestion } from "./work.js";

/**
 * @typedef {import("./app.js").Screen} Screen
 * @typedef {import("./app.js").State} State
 * @typedef {import("./app.js").App} App
 */

/** @param {string} text */
export const heading = (text) => element("h1", { tabindex: "-1" }, text);

export const backLink = () => element("a", { class: "back-link", href: "/offline" }, "Home");

/** @param {number} instant */
function dayAndTime(instant) {
  return new Date(instant).toLocaleString("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit", timeZone: "Europe/London" });
}

/**
 * @param {App} app
 * @param {string | undefined} missing the number of an incident that was asked for, and is not on the device
 * @returns {Screen}
 */
export function homeScreen(app, missing) {
  const [notices, lists] = [element("div", { "aria-live": "polite" }), element("div")];
  const absence = missing && notice("blue", `Incident ${missing} is not on this device`, paragraph("Only your own and your station's current incidents are kept here. Open it when you are back online."));
  return {
    title: "Home",
    body: element("div", { class: "page" }, heading("Home"), absence, notices, lists),
    update(state) {
      show(notices, unsentNotice(state.work, app.outbox.link), ...reportNotices(state.work));
      if (!state.holder.hours) return show(lists, paragraph("Your administrator has turned offline use off, so no incidents are kept on this device."));
      const cards = state.copies.filter((copy) => copy.draft).sort((a, b) => b.id - a.id).map((copy) => card(copy, state));
      show(lists,
        paragraph(element("a", { class: "button", href: "/offline?new" }, "New incident")),
        element("h2", {}, "Current incidents"),
        cards.length ? element("ul", { class: "device-list" }, ...cards) : element("p", { class: "empty" }, "Your station had no incidents to finish."),
        element("p", { class: "muted small" }, `These are as they stood at ${dayAndTime(state.holder.reachedAt)}. ` +
          `They leave this device when you sign out, or after ${counted(state.holder.hours, "hour")} offline, at ${dayAndTime(endOf(state.holder))}. Unsent work stays until it is sent.`));
    },
  };
}

/**
 * @param {import("./database.js").Copy} copy
 * @param {State} state
 */
function card(copy, state) {
  const work = state.work.find((one) => one.incident === copy.id && isUnsent(one));
  const tag = element("span", { class: "tag tag--" + (!work ? "grey" : needsDecision(work) ? "red" : "amber") }, work ? "Not sent: " + stateOf(work).toLowerCase() : copy.status);
  return element("li", {}, link("/offline?number=" + encodeURIComponent(copy.number), copy.number), " ", tag, element("p", { class: "muted small" }, copy.headline));
}

/**
 * A form that takes an incident's number.
 * @param {string} id
 * @param {string} label
 * @param {string} value
 * @param {string} action the words on its button
 * @param {(number: string) => Promise<string | void>} take gives what is wrong with it, if anything is
 */
export function numberForm(id, label, value, action, take) {
  const input = element("input", { class: "input input--20", id, type: "text", value, spellcheck: "false", autocomplete: "off", "aria-describedby": id + "-error" });
  const error = element("p", { class: "error-message", id: id + "-error", role: "alert" });
  const form = element("form", { novalidate: "" }, element("div", { class: "field" }, element("label", { class: "label", for: id }, label), error, input), element("button", { class: "button" }, action));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const number = input.value.trim();
    error.textContent = (/^\.*$/.test(number) ? "Enter the incident number" : await take(number).catch(() => "This device could not keep it. Free some space, and try again")) ?? "";
    if (error.textContent) input.focus();
  });
  return form;
}

/**
 * @param {App} app
 * @param {State} state
 * @param {string} typed
 * @returns {Screen}
 */
export function newScreen(app, state, typed) {
  const { key: person, service } = state.holder.person;
  const id = crypto.randomUUID();
  const form = numberForm("new-number", "Incident number", typed, "Continue", async (number) => {
    const known = [...state.copies, ...state.work.filter((work) => isUnsent(work) && work.id !== id)].find((one) => one.number.toUpperCase() === number.toUpperCase());
    if (known) return `Enter another number: incident ${known.number} is already on this device. To finish that one, open it from the home page`;
    await changeWork({ id, person, service, incident: 0, number }, (work) => (work.edits = [{ action: "set", question: numberQuestion, value: number, was: number }]));
    app.go("/offline?work=" + id);
  });
  form.querySelector("input")?.setAttribute("autofocus", "");
  return {
    title: "New incident",
    body: element("div", { class: "page" }, backLink(), heading("New incident"), paragraph("Use the number that control gave. If it turns out to be taken, you will be asked what to do, and nothing is lost."), form),
    update: (now) => (state = now),
  };
}

/**
 * It says that there is unsent work, so that the device is not wiped, and nothing of whose or what.
 * @param {boolean} hasUnsent
 * @param {boolean} canSignIn
 * @returns {Screen}
 */
export function lockedScreen(hasUnsent, canSignIn) {
  const title = canSignIn ? "Sign in to continue" : "The server cannot be reached";
  return {
    title,
    body: element("div", { class: "page" }, heading(title),
      paragraph("Nobody is signed in on this device, or it has been offline for too long, so it shows no incidents. Sign in when there is a connection."),
      hasUnsent && notice("amber", "This device holds work that is not yet sent", paragraph("It is kept, and is sent when the person who did it signs in here. Do not clear the browser's data.")),
      paragraph(element("a", { class: "button", href: "/", "data-online": "" }, canSignIn ? "Sign in" : "Try again"))),
  };
}
