// @ts-check
// Keeps the device's copies, its questions and the stored app as the server would have them.
import { transact } from "./database.js";
import { forget, hasSignedOut } from "./holder.js";
import { incidentOfPage } from "./pages.js";
import { ask, Unanswered } from "./server.js";
import { isUnsent, workOf } from "./work.js";

/**
 * @typedef {import("./database.js").Copy} Copy
 * @typedef {{person: import("./database.js").Person, token: string, hours: number, ids: number[], changed: Copy[]}} Copies
 */

/**
 * Asks the server who is signed in, makes them the holder, and brings their copies up to date.
 * @param {number} open the id of an incident that is open in the app, or 0
 * @param {boolean} isUnattended whether nobody has done anything, so that the request must not keep the session from ending
 * @returns {Promise<Copies>}
 */
export async function refreshCopies(open, isUnattended = false) {
  const { handovers, query } = await transact(async (tx) => {
    const { holder, handovers } = await tx.device();
    const query = new URLSearchParams({ has: (await tx.all("copies")).map((copy) => `${copy.id}.${copy.version}`).join() });
    const inHand = (await workOf(tx, holder?.person.key ?? "")).filter((work) => isUnsent(work) || work.report?.advice);
    for (const id of new Set([open, incidentOfPage()?.incident, ...inHand.map((work) => work.incident)])) if (id) query.append("using", String(id));
    return { handovers, query };
  }, "readonly");
  const { status, json } = await ask("/offline/copies?" + query, isUnattended ? { "X-Unattended": "yes" } : {});
  if (status !== 200) throw new Unanswered("away");
  const copies = /** @type {Copies} */ (json);
  const { person, hours } = copies;
  const isKept = await transact(async (tx) => {
    const device = await tx.device();
    if (device.handovers !== handovers || hasSignedOut()) return false;
    const before = device.holder?.person;
    if (before && (before.key !== person.key || before.service !== person.service)) await forget(tx);
    tx.put("device", { ...(await tx.device()), holder: { person, hours, reachedAt: Date.now(), lapsed: false } });
    for (const copy of await tx.all("copies")) if (!copies.ids.includes(copy.id)) tx.remove("copies", copy.id);
    for (const copy of copies.changed) tx.put("copies", copy);
    if (!hours) tx.clear("questions");
    for (const work of await workOf(tx, person.key)) {
      const hasBeenRecorded = copies.changed.some((copy) => copy.id === work.incident && !copy.draft) && work.report?.outcome !== "kept-aside";
      if (work.report?.advice && hasBeenRecorded) tx.put("work", { ...work, report: null });
      else if (!before && !work.report && !isUnsent(work)) tx.remove("work", work.id);
    }
    return true;
  });
  if (!isKept) throw new Unanswered(hasSignedOut() ? "signed-out" : "away");
  return copies;
}

/**
 * @param {string} person
 * @param {boolean} onlyIfMissing
 */
export async function refreshQuestions(person, onlyIfMissing) {
  const kept = await transact((tx) => tx.questionsTag(), "readonly");
  if (kept && onlyIfMissing) return;
  const { status, tag, json } = await ask("/questions.json", kept ? { "If-None-Match": kept } : {});
  if (status !== 200) return;
  const data = /** @type {import("./database.js").QuestionData} */ (json);
  await transact(async (tx) => {
    if ((await tx.device()).holder?.person.key !== person) return;
    tx.clear("questions");
    tx.put("questions", { id: tag || `"${data.version}"`, data });
  });
}

/**
 * Stores the app, or removes it.
 * @param {boolean} isAllowed
 */
export async function keepApp(isAllowed) {
  if (!("serviceWorker" in navigator)) return;
  if (isAllowed) return void (await navigator.serviceWorker.register("/service-worker.js"));
  await (await navigator.serviceWorker.getRegistration())?.unregister();
  for (const name of await caches.keys()) if (name.startsWith("irs-app-")) await caches.delete(name);
}
