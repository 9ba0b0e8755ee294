// @ts-check
// Everything that the device keeps but the app itself. An upgrade replaces the app and leaves this alone,
// so a later version must go on reading these shapes.

/**
 * @typedef {import("../evaluator/types.js").IncidentDocument} IncidentDocument
 * @typedef {import("../evaluator/types.js").QuestionData} QuestionData
 *
 * @typedef {object} Person
 * @property {string} key
 * @property {string} name
 * @property {string} fullName
 * @property {boolean} officer
 * @property {string} service
 * @property {string} serviceName
 * @property {string} station
 *
 * @typedef {object} Holder who last signed in here, and has not signed out
 * @property {Person} person
 * @property {number} hours how long copies are kept, or 0 if offline use is off
 * @property {number} reachedAt when the server last said so
 * @property {boolean} lapsed whether the server has since said that their session is over
 *
 * @typedef {object} Device
 * @property {"device"} id
 * @property {Holder | null} holder
 * @property {number} handovers rises whenever the holder is forgotten, so that a reply which was on its way is not kept
 *
 * @typedef {{id: string, data: QuestionData}} Questions they are large, so their id is the server's tag, which can be read without them
 * @typedef {{id: number, version: number, number: string, status: string, draft: boolean, headline: string, document: IncidentDocument}} Copy
 * @typedef {{device: Device, questions: Questions, copies: Copy, work: import("./work.js").Work, pages: import("./pages.js").UnsavedPage}} Tables
 */

/** @type {(keyof Tables)[]} */
const tableNames = ["device", "questions", "copies", "work", "pages"];

/** @type {Promise<IDBDatabase> | undefined} */
let opened;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function open() {
  const request = indexedDB.open("irs");
  request.onupgradeneeded = () => {
    for (const name of tableNames) request.result.createObjectStore(name, { keyPath: "id" });
  };
  const database = await resultOf(request);
  database.onclose = database.onversionchange = () => {
    database.close();
    opened = undefined;
  };
  return database;
}

export class Transaction {
  #inner;
  /** Whether it has written anything that a page shows. */
  isNews = false;

  /** @param {IDBTransaction} inner */
  constructor(inner) {
    this.#inner = inner;
  }

  /**
   * @template {keyof Tables} Name
   * @param {Name} name
   * @returns {Promise<Tables[Name][]>}
   */
  all(name) {
    return resultOf(this.#inner.objectStore(name).getAll());
  }

  /**
   * @template {keyof Tables} Name
   * @param {Name} name
   * @param {Tables[Name]} row
   */
  put(name, row) {
    this.isNews ||= name !== "pages";
    this.#inner.objectStore(name).put(row);
  }

  /**
   * @param {keyof Tables} name
   * @param {string | number} id
   */
  remove(name, id) {
    this.isNews ||= name !== "pages";
    this.#inner.objectStore(name).delete(id);
  }

  /** @param {keyof Tables} name */
  clear(name) {
    this.#inner.objectStore(name).clear();
  }

  /** @returns {Promise<string | undefined>} */
  async questionsTag() {
    return (await resultOf(this.#inner.objectStore("questions").getAllKeys()))[0]?.toString();
  }

  /** @returns {Promise<Device>} */
  async device() {
    return (await this.all("device"))[0] ?? { id: "device", holder: null, handovers: 0 };
  }
}

const news = new BroadcastChannel("irs device");

/**
 * Does all of some work or none, and resolves once it is on the disk. The work may await nothing but the transaction.
 * @template T
 * @param {(tx: Transaction) => T | Promise<T>} work
 * @param {IDBTransactionMode} mode
 * @returns {Promise<T>}
 */
export async function transact(work, mode = "readwrite") {
  const database = await (opened ??= open().catch((error) => {
    opened = undefined;
    throw error;
  }));
  const inner = database.transaction(tableNames, mode, { durability: "strict" });
  const ended = new Promise((resolve, reject) => {
    inner.oncomplete = resolve;
    inner.onabort = () => reject(inner.error ?? new Error("The device did not keep it"));
  });
  const tx = new Transaction(inner);
  const done = (async () => work(tx))().catch((error) => {
    inner.abort();
    throw error;
  });
  const [result] = await Promise.all([done, ended]);
  if (tx.isNews) news.postMessage("changed");
  return result;
}

/**
 * Listens for changes, made in this tab or any other.
 * @param {() => void} listener
 */
export function onChange(listener) {
  new BroadcastChannel(news.name).onmessage = listener;
}

/** Browsers give what offline use needs only to a site that is served over HTTPS, or from localhost. */
export const isSupported = isSecureContext && "locks" in navigator && "indexedDB" in globalThis;
