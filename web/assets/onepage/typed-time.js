// Times as people type them: a time of day, and a date that fills itself in. It follows internal/form/clock.go and dates.Day.
import { clockText, day, hour, instantOf, instantsAt, instantsOf, minute, months, readingAt, readingOf, startOfDay, writeInstant, writeOffset, writeReading } from "../evaluator/time.js";

/** @import { DateOrigin, Question } from "../evaluator/types.js" */
/** @import { Evaluation } from "../evaluator/evaluate.js" */

/** @typedef {{clock: string, date: string, offset: string}} TypedTime the offset says which of autumn's repeated hours was meant */

/** A time this little before the one it follows is more likely a slip, or a late call, than the next day. */
const slip = 4 * hour;
/** Clocks differ, so a call may seem to be a little in the future. */
const drift = 10 * minute;
/** Joins a time and a date that could not be read, so that both can be shown again. */
const unreadable = " on ";

/**
 * Returns the two instants of a reading in autumn's repeated hour, and none for any other.
 * @param {number} reading
 */
export function repeated(reading) {
  const instants = instantsAt(reading);
  return instants.length === 2 ? instants : [];
}

/**
 * @param {string} value
 * @returns {TypedTime}
 */
export function typedTime(value) {
  const [reading, instant] = [readingOf(value), instantOf(value)];
  if (reading === undefined) {
    const [clock, ...date] = (" " + value).split(unreadable);
    return { clock: clock.trim(), date: date.join(unreadable), offset: "" };
  }
  const date = writeReading(reading).slice(0, 10).split("-").reverse().join("/");
  return { clock: clockText(reading), date, offset: instant !== undefined && repeated(reading).length ? writeOffset(instant) : "" };
}

/**
 * Reads 1802, 18:02, 18.02.30, 902 and 6:02pm as the time since midnight.
 * @param {string} text
 */
function readClock(text) {
  const m = /^(\d{1,2})(?:[:.,; ]?(\d\d)(?:[:.,; ]?(\d\d))?)? ?(am|pm|h|hrs|hours)?$/.exec(text.toLowerCase());
  if (!m) return undefined;
  let hours = Number(m[1]);
  const [minutes, seconds] = [Number(m[2] ?? 0), Number(m[3] ?? 0)];
  if (m[4] === "am" || m[4] === "pm") {
    if (hours < 1 || hours > 12) return undefined;
    hours = (hours % 12) + (m[4] === "pm" ? 12 : 0);
  } else if (!m[2] || /^(?!0+$)\d{5}$/.test(text)) return undefined; // too few digits or too many to be sure
  return hours < 24 && minutes < 60 && seconds < 60 ? hours * hour + minutes * minute + seconds * 1000 : undefined;
}

/** @param {number} reading */
const sinceMidnight = (reading) => ((reading % day) + day) % day;

const weekdays = "sunday monday tuesday wednesday thursday friday saturday".split(" ");

/** @param {string} text */
function wholeDay(text) {
  const basic = /^((?:19|20|21)\d\d)(\d\d)(\d\d)$/.exec(text);
  if (basic) return startOfDay(Number(basic[1]), Number(basic[2]), Number(basic[3]));
  const numbers = [];
  let month = 0;
  for (const [, digits, word = ""] of text.matchAll(/(\d+)(?:st|nd|rd|th)?|([a-z]+)|[^-/., ]/g)) {
    const names = (/** @type {string} */ name) => word.length >= 3 && name.toLowerCase().startsWith(word);
    if (digits) numbers.push(digits);
    else if (!month && months.some(names)) month = months.findIndex(names) + 1;
    else if (word !== "of" && !weekdays.some(names)) return undefined;
  }
  if (numbers.length !== (month ? 2 : 3)) return undefined;
  if (month) numbers.splice(1, 0, String(month));
  const [year, ...rest] = numbers[0].length === 4 ? numbers : numbers.reverse();
  if ((year.length !== 2 && year.length !== 4) || year === "0000") return undefined;
  return startOfDay(year.length === 2 ? 1969 + ((Number(year) + 31) % 100) : Number(year), Number(rest[0]), Number(rest[1]));
}

/**
 * Reads a date, day first. With no year it is the latest such day up to tomorrow.
 * @param {string} typed
 * @param {number} now a reading
 */
function readDay(typed, now) {
  const today = now - sinceMidnight(now);
  let text = typed.toLowerCase().replace(/[–—‑‐−]/g, "-").replace(/[\u200e\u200f]/g, "").trim().replace(/\s+/g, " ");
  if (text === "today" || text === "yesterday") return text === "today" ? today : today - day;
  if (wholeDay(text) === undefined) text = text.replace(/^(\d\d)(\d\d)(\d\d|\d{4})?$/, "$1/$2/$3");
  const year = new Date(today + day).getUTCFullYear();
  return wholeDay(text) ?? [year, year - 1].map((y) => wholeDay(`${text}/${y}`)).find((start) => start !== undefined && start <= today + day);
}

/**
 * Returns the first reading with a time of day that is not before earliest.
 * @param {number} earliest
 * @param {number} clock
 */
function firstFrom(earliest, clock) {
  return earliest + sinceMidnight(clock - earliest);
}

/**
 * Reports whether a reading is on the date that it would take from an earlier one.
 * @param {number | undefined} earlier
 * @param {number | undefined} reading
 */
function follows(earlier, reading) {
  return earlier !== undefined && reading !== undefined && firstFrom(earlier - slip, sinceMidnight(reading)) === reading;
}

/**
 * Returns the reading that a time takes its date from: the last before it in its row or outside the groups, or else the time of call.
 * @param {Evaluation} e
 * @param {Question} question
 * @param {number} row
 */
export function earlierThan(e, question, row) {
  const call = e.set.question("2.1");
  if (question === call) return undefined;
  const members = e.set.members(question.group);
  const before = members.slice(0, members.findIndex((q) => q.name === question.name)).filter((q) => q.kind === "datetime" && !q.added);
  const readings = [call, ...before].map((q) => readingOf(e.given.at(q, row).value)).filter((reading) => reading !== undefined);
  return readings.length ? Math.max(...readings) : undefined;
}

/**
 * @typedef {object} TimeEntry what a person did to one time
 * @property {TypedTime} typed
 * @property {string} was
 * @property {DateOrigin} origin of the date in was
 * @property {number | undefined} earlier
 * @property {number} now an instant
 */

/**
 * Returns the answer, which is exactly what it was if nothing was touched, and how it came by its date.
 * @param {TimeEntry} entry
 * @returns {{value: string, date: DateOrigin}}
 */
export function readTime(entry) {
  const { typed, was, now } = entry;
  const shown = typedTime(was);
  const dateTouched = typed.date !== shown.date;
  const filled = { filled_at: new Date(now).toISOString() };
  if (typed.clock === shown.clock && !dateTouched && [shown.offset, ""].includes(typed.offset)) return { value: was, date: entry.origin };
  if (!typed.clock && (!dateTouched || !typed.date)) return { value: "", date: {} };

  const wasReading = readingOf(was);
  const clock = wasReading !== undefined && typed.clock === shown.clock ? sinceMidnight(wasReading) : readClock(typed.clock);
  if (typed.clock.toLowerCase() === "now") return { value: writeReading(readingAt(now - (now % minute))), date: filled };
  if (clock === undefined && instantsOf(typed.clock).length) return { value: typed.clock, date: { typed: true } }; // pasted whole

  let date = entry.origin;
  if (!typed.date) date = filled;
  else if (dateTouched || (wasReading === undefined && !date.filled_at)) date = { typed: true };
  const reading = clock === undefined ? undefined : dated(entry, clock, date);
  if (reading === undefined) return { value: (typed.date ? typed.clock + unreadable + typed.date : typed.clock).trim(), date };
  const chosen = repeated(reading).find((instant) => writeOffset(instant) === typed.offset);
  return { value: chosen === undefined ? writeReading(reading) : writeInstant(chosen), date };
}

/**
 * Gives a time of day its date.
 * @param {TimeEntry} entry
 * @param {number} clock
 * @param {DateOrigin} origin
 */
function dated({ typed, was, earlier, now }, clock, origin) {
  const [wasReading, present] = [readingOf(was), readingAt(now)];
  if (!origin.typed) {
    if (earlier !== undefined && (origin.filled_at || follows(earlier, wasReading))) return firstFrom(earlier - slip, clock);
    // A correction made days later is still to a time shortly before the first attempt.
    if (origin.filled_at) return firstFrom(Math.min(present, readingAt(Date.parse(origin.filled_at) + hour)) + drift - day, clock);
    // A small correction to a time that a system sent may cross midnight.
    const near = firstFrom((wasReading ?? NaN) - slip, clock);
    if (near < (wasReading ?? NaN) + slip && near < present + drift) return near;
  }
  const start = readDay(typed.date, present);
  return start === undefined ? undefined : start + clock;
}

/**
 * Returns where a time whose date filled itself in must move to, now that the time which it follows has changed.
 * @param {string} value
 * @param {number | undefined} earlierWas
 * @param {number | undefined} earlier
 */
export function followed(value, earlierWas, earlier) {
  const reading = readingOf(value);
  if (reading === undefined || earlier === undefined || earlier === earlierWas || follows(earlier, reading)) return undefined;
  return firstFrom(earlier - slip, sinceMidnight(reading));
}

/**
 * Says what is wrong with a time and a date that could not be read together. It is empty for any other value.
 * @param {string} subject
 * @param {string} value
 */
export function halfTypedProblem(subject, value) {
  const { clock, date } = typedTime(value);
  if (!date || readingOf(value) !== undefined) return "";
  if (!clock) return `Enter ${subject}, like 1802. It has only a date so far`;
  return `Enter ${subject} as a real date and time: ` + (readClock(clock) === undefined ? `“${clock}” is not a time` : `“${date}” is not a date`);
}
