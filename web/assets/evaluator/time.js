// Times by London's clocks, whatever the device's zone. An instant is milliseconds since 1970.
// A reading is what a clock showed, held as if in UTC, so that adding a day never meets a clock change.

export const minute = 60_000;
export const hour = 60 * minute;
export const day = 24 * hour;

const london = new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/London", hourCycle: "h23", hour: "numeric" });
/** @type {Map<number, number>} */
const offsets = new Map();

/**
 * Returns how far London's clocks are ahead of UTC, which is none before there was summer time.
 * @param {number} instant
 */
function offsetAt(instant) {
  const hours = Math.floor(instant / hour);
  let offset = offsets.get(hours);
  if (offset === undefined) {
    const at = new Date(hours * hour);
    offset = at.getUTCFullYear() < 1916 ? 0 : ((Number(london.format(at)) - at.getUTCHours() + 24) % 24) * hour;
    offsets.set(hours, offset);
  }
  return offset;
}

/** @param {number} instant */
export function readingAt(instant) {
  return instant + offsetAt(instant);
}

/**
 * Returns the reading at the start of a day, or undefined if there is no such day.
 * @param {number} year
 * @param {number} month from 1
 * @param {number} date
 */
export function startOfDay(year, month, date) {
  const start = new Date(0);
  start.setUTCFullYear(year, month - 1, date);
  return start.getUTCMonth() === month - 1 && start.getUTCDate() === date ? start.getTime() : undefined;
}

const iso = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:(Z)|([+-])(\d\d)(?::?(\d\d))?)?$/i;

/**
 * Reads ISO 8601. The offset is undefined if the text has none.
 * @param {string} text
 */
function parse(text) {
  const m = iso.exec(text);
  const start = m ? startOfDay(Number(m[1]), Number(m[2]), Number(m[3])) : undefined;
  if (!m || start === undefined) return undefined;
  const [hours, minutes, seconds] = [Number(m[4]), Number(m[5]), Number(m[6] ?? 0)];
  if (hours > 23 || minutes > 59 || seconds > 59) return undefined;
  const fraction = ("." + (m[7] ?? "").slice(0, 9)).replace(/\.?0*$/, "");
  const offset = m[8] ? 0 : m[9] ? (m[9] === "-" ? -1 : 1) * (Number(m[10]) * hour + Number(m[11] ?? 0) * minute) : undefined;
  return { whole: start + hours * hour + minutes * minute + seconds * 1000, fraction, part: Number(fraction) * 1000, offset };
}

/**
 * Returns the instant of a time that has its offset.
 * @param {string} value
 */
export function instantOf(value) {
  const t = parse(value);
  return t?.offset === undefined ? undefined : t.whole + t.part - t.offset;
}

/**
 * Returns the reading of a time, with or without its offset.
 * @param {string} value
 */
export function readingOf(value) {
  const t = parse(value);
  return t && (t.offset === undefined ? t.whole : readingAt(t.whole - t.offset)) + t.part;
}

/**
 * Returns the instants of a reading: two in autumn's repeated hour, the earlier first, and none in spring's missing one.
 * @param {number} reading
 */
export function instantsAt(reading) {
  return [2 * hour, hour, 0].filter((offset) => offsetAt(reading - offset) === offset).map((offset) => reading - offset);
}

/**
 * Returns the instants that a time could be.
 * @param {string} value
 * @returns {number[]}
 */
export function instantsOf(value) {
  const t = parse(value);
  if (!t) return [];
  return t.offset === undefined ? instantsAt(t.whole + t.part) : [t.whole + t.part - t.offset];
}

/**
 * Writes a reading as ISO 8601 with no offset.
 * @param {number} reading
 */
export function writeReading(reading) {
  return new Date(reading).toISOString().replace(/\.?0*Z$/, "");
}

/** @param {number} instant */
export function writeOffset(instant) {
  return `+0${offsetAt(instant) / hour}:00`;
}

/**
 * Writes an instant as a record holds it.
 * @param {number} instant
 */
export function writeInstant(instant) {
  return writeReading(readingAt(instant)) + writeOffset(instant);
}

/**
 * Gives a time London's offset where only one fits, and leaves anything else alone.
 * @param {string} text
 */
export function normaliseTime(text) {
  const t = parse(text);
  if (!t) return text;
  const instants = t.offset === undefined ? instantsAt(t.whole) : [t.whole - t.offset];
  if (instants.length !== 1) return writeReading(t.whole) + t.fraction;
  return writeReading(readingAt(instants[0])) + t.fraction + writeOffset(instants[0]);
}

export const months = "January February March April May June July August September October November December".split(" ");

/**
 * Writes a reading as "18:02", with its seconds if it has any.
 * @param {number} reading
 */
export function clockText(reading) {
  return new Date(reading).toISOString().slice(11, 19).replace(/:00$/, "");
}

/**
 * Writes a reading as "14 June 2025".
 * @param {number} reading
 */
export function dayText(reading) {
  const date = new Date(reading);
  return `${date.getUTCDate()} ${months[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
}
