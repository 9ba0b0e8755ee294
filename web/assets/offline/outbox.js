// @ts-check
// Sends a person's work, oldest first, one parcel at a time. A parcel is on the disk before it is sent, and is sent
// unchanged until its reply is on the disk too. The server acts on each once, so a tab may die at any point.
import { keepApp, refreshCopies, refreshQuestions } from "./copies.js";
import { transact } from "./database.js";
import { currentHolder } from "./holder.js";
import { adoptPages } from "./pages.js";
import { ask, Unanswered } from "./server.js";
import { isReady, nameOf, unsentEdits, workOf } from "./work.js";

/**
 * @typedef {import("./work.js").Work} Work
 * @typedef {import("./work.js").Parcel} Parcel
 * @typedef {import("./work.js").Report & {held: import("./work.js").Held[], copy: import("./database.js").Copy}} Reply
 * @typedef {"unknown" | "reached" | "away" | "signed-out"} Link
 */

const retryAfter = 4000;
const lookAgainAfter = 60_000;

export class Outbox {
  /** @type {Link} */
  link = "unknown";
  /** The id of the incident that is open in the app. */
  open = 0;
  /** The incidents that this page has changed on the server. @type {{service: string, number: string}[]} */
  delivered = [];
  #tell;
  #timer = 0;
  /** Whether the questions have been checked since the page opened, or the server was last away. */
  #hasQuestions = false;

  /** @param {() => void} tell is called after each try */
  constructor(tell) {
    this.#tell = tell;
    addEventListener("online", () => void this.send());
    addEventListener("offline", () => void this.send());
    document.addEventListener("visibilitychange", () => document.hidden || void this.send());
  }

  /** Keeps the copies fresh on a device that is left open, so that it has the call that control sends before the appliance leaves. */
  keepLooking() {
    setInterval(() => {
      if (this.link === "reached" && !document.hidden) navigator.locks.request("irs outbox", () => refreshCopies(this.open, true)).catch(() => {});
    }, lookAgainAfter);
  }

  /** @param {number} delay */
  sendIn(delay) {
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => void this.send(), delay);
  }

  /** Sends what is ready and refreshes the copies. It tries again by itself only while the server is away, or it would keep a session from ending. */
  async send() {
    clearTimeout(this.#timer);
    try {
      const holder = await currentHolder();
      if (holder) await adoptPages(holder.person.key);
      await navigator.locks.request("irs outbox", () => this.#exchange());
      this.link = "reached";
    } catch (error) {
      this.link = error instanceof Unanswered ? error.link : "away";
      this.#hasQuestions = false;
      if (this.link === "away") this.sendIn(retryAfter);
    }
    this.#tell();
  }

  async #exchange() {
    try {
      const { person, token, hours } = await refreshCopies(this.open);
      // The app is a convenience to sending, so a browser that will not store it still sends.
      keepApp(hours > 0).catch(() => {});
      await adoptPages(person.key);
      // The token names the person, so the server refuses a parcel if another has signed in since.
      for (let next; (next = await nextParcel(person.key)); ) {
        if (await deliver(next.work, next.parcel, token)) this.delivered.push(next.work);
      }
      if (hours) await refreshQuestions(person.key, this.#hasQuestions);
      this.#hasQuestions = true;
    } catch (error) {
      if (error instanceof Unanswered && error.link === "signed-out") await noteLapse();
      throw error;
    }
  }
}

function noteLapse() {
  return transact(async (tx) => {
    const device = await tx.device();
    if (device.holder && !device.holder.lapsed) tx.put("device", { ...device, holder: { ...device.holder, lapsed: true } });
  });
}

/** @param {string} person */
function nextParcel(person) {
  return transact(async (tx) => {
    const work = (await workOf(tx, person)).find(isReady);
    if (!work) return undefined;
    if (!work.parcel) {
      const { service, incident, number, join, edits } = work;
      work.parcel = { id: crypto.randomUUID(), service, incident, number, join, edits, record: work.held.length ? null : work.mark };
      work.edits = [];
      tx.put("work", work);
    }
    return { work, parcel: work.parcel };
  });
}

/**
 * @param {Work} sent
 * @param {Parcel} parcel
 * @param {string} token
 * @returns {Promise<boolean>} false if the server refused it
 */
async function deliver(sent, parcel, token) {
  const body = JSON.stringify({ ...parcel, edits: parcel.edits.map((edit) => ({ ...edit, words: undefined })) });
  const { status, json } = await ask("/offline/parcels", { "X-Csrf-Token": token }, body);
  if (!json || typeof json !== "object" || !(status === 200 ? "copy" in json : "refusal" in json)) throw new Unanswered("away");
  await transact(async (tx) => {
    const work = (await workOf(tx, sent.person)).find(({ id }) => id === sent.id);
    if (work?.parcel?.id !== parcel.id) return;
    if (status === 200) {
      const reply = /** @type {Reply} */ (json);
      takeReply(work, parcel, reply);
      const { holder } = await tx.device();
      if (holder?.person.key === work.person && holder.hours) tx.put("copies", reply.copy);
    } else {
      [work.edits, work.refusal] = [unsentEdits(work), /** @type {import("./work.js").Refusal} */ (json)];
    }
    tx.put("work", { ...work, parcel: null });
  });
  return status === 200;
}

/**
 * @param {Work} work
 * @param {Parcel} parcel
 * @param {Reply} reply
 */
function takeReply(work, parcel, { outcome, advice, findings, held, copy }) {
  [work.incident, work.number, work.join, work.report] = [copy.id, copy.number, false, { outcome, advice, findings }];
  for (const one of held) {
    const edit = parcel.edits.find((e) => nameOf(e) === one.name);
    const later = work.edits.find((e) => nameOf(e) === one.name);
    // A later edit starts from where this one did, and so meets the same clash.
    if (later) later.was = edit?.was;
    else if (edit) work.held.push({ ...one, edit });
  }
  if (parcel.record && !held.length && !work.edits.length) work.mark = null;
}
