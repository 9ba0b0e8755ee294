// @ts-check
// The answers that a server's page has not yet saved. While the page is open it sends them itself.
// Once it has gone they join the person's unsent work, and go with that.
import { isSupported, transact } from "./database.js";
import { isCurrent } from "./holder.js";
import { addEdit, changeWithin } from "./work.js";

/**
 * @typedef {[string, {entries: [string, string][]}][]} Answers by the question's name
 * @typedef {{id: string, tab: string, key: string, subject: import("./work.js").Subject, answers: Answers}} UnsavedPage
 */

/** @returns {string} the key of the person that the server made this page for, or "" */
export function personOfPage() {
  return document.querySelector("meta[name=irs-person]")?.getAttribute("content") ?? "";
}

/** @returns {{key: string, incident: number, service: string, number: string} | undefined} */
export function incidentOfPage() {
  const form = document.querySelector("form[data-autosave]");
  const [key, action] = [form?.getAttribute("data-autosave"), form?.getAttribute("action")];
  if (!key || !action) return undefined;
  const [service, number] = action.split("/").slice(2, 4).map(decodeURIComponent);
  return { key: "irs unsaved " + key, incident: Number(key.split(" ").at(-1)), service, number };
}

function thisTab() {
  const tab = sessionStorage.getItem("irs tab") ?? crypto.randomUUID();
  sessionStorage.setItem("irs tab", tab);
  return tab;
}

let isLocked = false;

/**
 * Keeps this page's unsaved answers on the device.
 * @param {Answers} answers
 * @returns {Promise<boolean>} false if that may not or cannot be done
 */
export async function keepPage(answers) {
  const page = incidentOfPage();
  if (!isSupported || !page) return false;
  try {
    const [tab, person] = [thisTab(), personOfPage()];
    const id = `${tab} ${page.key}`;
    // The browser lets the lock go however the page ends.
    if (!isLocked) void navigator.locks.request(id, { mode: "shared" }, () => new Promise(() => {}));
    isLocked = true;
    if (!answers.length) return await transact((tx) => (tx.remove("pages", id), true));
    return await transact(async (tx) => {
      const { holder } = await tx.device();
      const isAllowed = holder?.person.key === person && holder.hours > 0 && isCurrent(holder);
      if (!isAllowed && !(await tx.all("pages")).some((kept) => kept.id === id)) return false;
      tx.put("pages", { id, tab, key: page.key, subject: { ...page, id: crypto.randomUUID(), person }, answers });
      return true;
    });
  } catch {
    return false; // storage is turned off or full, and the page says that its answers are only in the tab
  }
}

/**
 * Moves to a person's work the answers of their pages that have gone.
 * @param {string} person
 */
export async function adoptPages(person) {
  const pages = (await transact((tx) => tx.all("pages"), "readonly")).filter((page) => page.subject.person === person);
  if (!pages.length) return;
  const [tab, { held = [] }] = [thisTab(), await navigator.locks.query()];
  /** @param {UnsavedPage} page */
  const hasGone = (page) => (page.tab === tab ? page.key !== incidentOfPage()?.key : !held.some((lock) => lock.name === page.id));
  const gone = pages.filter(hasGone);
  await transact(async (tx) => {
    for (const page of (await tx.all("pages")).filter(({ id }) => gone.some((one) => one.id === id))) {
      // The tab's own storage has the last keystroke, which may not have reached the disk.
      /** @type {Answers} */
      const latest = JSON.parse((page.tab === tab && sessionStorage.getItem(page.key)) || "[]");
      await changeWithin(tx, page.subject, (work) => {
        for (const [name, { entries }] of new Map([...page.answers, ...latest])) for (const edit of editsOf(name, entries)) addEdit(work, edit);
      });
      tx.remove("pages", page.id);
    }
  });
  for (const page of gone) if (page.tab === tab) sessionStorage.removeItem(page.key);
}

/**
 * The server reads the inputs just as it would have from the page. The value is only for showing meanwhile.
 * @param {string} name
 * @param {[string, string][]} inputs
 * @returns {import("./work.js").Edit[]}
 */
function editsOf(name, inputs) {
  const posted = new URLSearchParams(inputs);
  const was = posted.get("_was:" + name) ?? "";
  let value = posted.getAll(name).filter(Boolean).join(";");
  if (name.startsWith("notes.")) return [{ action: "note", note: name.slice("notes.".length), value, was }];
  if (posted.has("date:" + name)) value = timeOf(value, posted.get("date:" + name) ?? "");
  if (!value && posted.get("words:" + name)) value = was;
  const [, group, escapedRow, question] = /^(\w+)\[(.+)\]\.(.+)$/.exec(name) ?? [];
  if (!group) return [{ action: "set", question: name, value, was, inputs }];
  const row = decodeURIComponent(escapedRow.replaceAll("+", " "));
  /** @type {import("./work.js").Edit} */
  const set = { action: "set", group, row, question, value, was, inputs };
  return posted.has("_new:" + name) ? [{ action: "add", group, row }, set] : [set];
}

/**
 * @param {string} time as typed: 0312, 3:12 or 03:12:40
 * @param {string} date as typed, day first. It is today if empty
 */
function timeOf(time, date) {
  const [, hours, minutes, seconds = "00"] = /^(\d\d?)\D?(\d\d)(?:\D?(\d\d))?$/.exec(time.trim()) ?? [];
  const [day, month, year] = (date.trim() || new Date().toLocaleDateString("en-GB", { timeZone: "Europe/London" })).split(/\D+/);
  if (!hours || !year) return time;
  return `${year.padStart(4, "20")}-${month.padStart(2, "0")}-${day.padStart(2, "0")}T${hours.padStart(2, "0")}:${minutes}:${seconds}`;
}
