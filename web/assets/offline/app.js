// @ts-check
// The offline app: one stored page that stands in for the home page and for any incident's.
import { guardDoubleTaps } from "../form/double-tap.js";
import { isSupported, onChange, transact } from "./database.js";
import { button, counted, element, link, paragraph, show } from "./dom.js";
import { admit, currentHolder, endOf, hasSignedOut, mayShow } from "./holder.js";
import { homeScreen, lockedScreen, newScreen } from "./home.js";
import { incidentScreen } from "./incident.js";
import { Outbox } from "./outbox.js";
import { adoptPages } from "./pages.js";
import { clearTab, signOut } from "./sign-out.js";
import { signInLink } from "./unsent.js";
import { isUnsent, needsDecision, workOf } from "./work.js";

/**
 * @typedef {object} State what the device holds for the person who has it
 * @property {import("./database.js").Holder} holder
 * @property {import("./database.js").Copy[]} copies
 * @property {import("./work.js").Work[]} work
 * @property {import("./database.js").QuestionData | undefined} questions
 *
 * @typedef {{title: string, body: HTMLElement, update?: (state: State) => void, leave?: () => void}} Screen
 * @typedef {{outbox: Outbox, go: (address: string) => void}} App
 */

const root = /** @type {HTMLElement} */ (document.getElementById("offline-app"));
const bar = element("p", { class: "device-bar", role: "status" });
const account = element("div", { class: "masthead__account" });
const longestTimer = 2 ** 31 - 1;

/** @type {Screen | undefined} */
let screen;
/** Names the person and the address that the screen was made for. */
let screenKey = "";
/** The key of the person whose work is shown. */
let admitted = "";
/** @type {import("./database.js").Questions | undefined} */
let questions;
let expiry = 0;
let drawing = Promise.resolve();

const redraw = () => void (drawing = drawing.then(draw).catch(showFailure));

/** @type {App} */
const app = {
  outbox: new Outbox(redraw),
  go(address) {
    history.pushState(null, "", address);
    redraw();
  },
};

async function draw() {
  const holder = await currentHolder();
  if (!holder || !mayShow(holder)) return drawLocked();
  const { person } = holder;
  if (admitted !== person.key) await adoptPages(person.key);
  admit((admitted = person.key));
  /** @type {State} */
  const state = await transact(async (tx) => {
    if (questions?.id !== (await tx.questionsTag())) [questions] = await tx.all("questions");
    return { holder, copies: await tx.all("copies"), work: await workOf(tx, person.key), questions: questions?.data };
  }, "readonly");
  clearTimeout(expiry);
  expiry = window.setTimeout(redraw, Math.min(endOf(holder) - Date.now(), longestTimer));
  const key = `${person.key} ${location.pathname}${location.search}`;
  if (key !== screenKey) enter(key, () => screenFor(state));
  screen?.update?.(state);
  show(account, element("span", {}, person.fullName || person.name), button("Sign out", leave, ""));
  drawBar(state);
}

async function drawLocked() {
  admitted = "";
  if (hasSignedOut()) clearTab();
  const hasUnsent = await transact(async (tx) => (await tx.all("work")).some(isUnsent) || (await tx.all("pages")).length > 0, "readonly");
  const key = `locked ${hasUnsent} ${app.outbox.link === "signed-out"}`;
  if (key !== screenKey) enter(key, () => lockedScreen(hasUnsent, app.outbox.link === "signed-out"));
  document.querySelector("dialog")?.close();
  show(account);
  bar.hidden = true;
}

/**
 * @param {string} key
 * @param {() => Screen} make
 */
function enter(key, make) {
  screen?.leave?.();
  [screenKey, screen] = [key, make()];
  document.title = screen.title + " – IRS";
  root.replaceChildren(screen.body);
  scrollTo(0, 0);
  /** @type {HTMLElement | null} */ (root.querySelector("[autofocus]") ?? root.querySelector("h1"))?.focus({ preventScroll: true });
}

/** @param {State} state */
function screenFor(state) {
  const query = new URLSearchParams(location.search);
  if (state.holder.hours && (query.has("new") || location.pathname === "/incidents/new")) return newScreen(app, state, query.get("new") ?? "");
  const [, top, service, inPath] = location.pathname.split("/");
  const number = query.get("number") ?? query.get("pressed") ?? (top === "incidents" && inPath ? decodeURIComponent(inPath) : undefined);
  const isOurs = top !== "incidents" || service?.toUpperCase() === state.holder.person.service;
  const copy = state.copies.find((one) => isOurs && one.number === number);
  const work = state.work.find((one) => one.id === query.get("work") || (copy ? one.incident === copy.id : isOurs && one.number === number && isUnsent(one)));
  const { key: person, service: ours } = state.holder.person;
  const subject = work ?? (copy && { id: crypto.randomUUID(), person, service: ours, incident: copy.id, number: copy.number });
  return subject ? incidentScreen(app, subject, query.has("pressed")) : homeScreen(app, number);
}

/** @param {State} state */
function drawBar(state) {
  const [unsent, reach] = [state.work.filter(isUnsent), app.outbox.link];
  const waiting = unsent.length ? `Not yet sent: ${counted(unsent.length, "incident")}.` : "Nothing is waiting to be sent.";
  const words = { unknown: "Looking for the server. ", away: "Offline. ", "signed-out": "You have been signed out. ", reached: "Online. " }[reach];
  const onward = reach === "signed-out" ? signInLink() : reach === "reached" && link("/", "Go to the full site");
  if (reach === "signed-out" && onward && !unsent.length) onward.textContent = "Sign in";
  bar.hidden = false;
  bar.dataset.tone = unsent.some(needsDecision) || reach === "signed-out" ? "red" : unsent.length ? "amber" : "grey";
  show(bar, element("strong", {}, words), waiting + " ", onward);
}

async function leave() {
  if (!(await signOut(admitted, app.outbox))) return;
  new BroadcastChannel("irs signed out").postMessage("");
  location.assign("/");
}

function showFailure() {
  screenKey = "";
  root.replaceChildren(element("h1", {}, "This device cannot work offline"),
    paragraph("Offline use needs a site that is served over HTTPS, and a browser that is allowed to store its data. Anything that is already on the device is still there."),
    paragraph(link("/", "Go to the home page")));
}

document.addEventListener("click", (event) => {
  const address = event.target instanceof Element ? event.target.closest("a:not([data-online])")?.getAttribute("href") : undefined;
  if (!address || event.ctrlKey || event.metaKey || event.shiftKey) return;
  // With the server there, its own pages are the better ones.
  if (!address.startsWith("/offline") && (!address.startsWith("/") || app.outbox.link === "reached")) return;
  event.preventDefault();
  app.go(address);
});

if (isSupported) {
  guardDoubleTaps();
  document.querySelector(".masthead__bar .container")?.append(account);
  document.querySelector("main")?.prepend(bar);
  bar.hidden = true;
  addEventListener("popstate", redraw);
  document.addEventListener("visibilitychange", redraw);
  onChange(redraw);
  redraw();
  app.outbox.keepLooking();
  void app.outbox.send();
} else {
  showFailure();
}
