// Gives an offset to each time in autumn's repeated hour, from the order in which things happen.
import { noAnswer, pathOf } from "./document.js";
import { clockText, instantOf, instantsOf, readingAt, writeInstant } from "./time.js";

/** @import { Question } from "./types.js" */
/** @import { Evaluation } from "./evaluate.js" */

/** @typedef {{question: Question, row: number, earliest: number, latest: number}} Window the earliest and the latest that a time could be */

/** @param {Evaluation} e */
export function settleClockChange(e) {
  /** @type {Window[]} */
  const windows = [];
  /** @type {(group: string | undefined, row: number) => (Window | undefined)[]} */
  const open = (group, row) => e.set.members(group).filter((q) => q.kind === "datetime" && !q.added).map((question) => {
    const instants = instantsOf(e.effective.at(question, row).value);
    if (!instants.length) return undefined;
    windows.push({ question, row, earliest: instants[0], latest: instants[instants.length - 1] });
    return windows.at(-1);
  });
  const [call, stop, closed] = open(undefined, 0);
  const sequences = [[call, stop, closed]];
  e.effective.rows("vehicles").forEach((_, row) => {
    const times = open("vehicles", row);
    sequences.push([call, ...times], [times[0], stop]);
  });
  while (sequences.map(narrow).includes(true));

  for (const { question, row, earliest, latest } of windows) {
    const answer = e.effective.at(question, row);
    if (instantOf(answer.value) !== undefined) continue;
    e.effective.put(question, row, earliest === latest ? { ...answer, value: writeInstant(earliest) } : noAnswer);
    if (earliest === latest) continue;
    const [path, clock] = [pathOf(question, row), clockText(readingAt(earliest)).slice(0, 5)];
    const message = `Say whether ${question.subject} was before or after the clocks went back: ${clock} happened twice that night`;
    e.findings.push({ severity: "error", rule: "ambiguous-time", path, message });
    e.outcomes.set(path, "faulty");
  }
}

/**
 * Rules out readings that would put a sequence out of order, where the other reading would not.
 * @param {(Window | undefined)[]} sequence
 */
function narrow(sequence) {
  let narrowed = false;
  sequence.filter((time) => time !== undefined).forEach((after, i, times) => {
    const before = times[i - 1];
    if (!before || before.earliest > after.latest) return;
    if (after.earliest < before.earliest) [after.earliest, narrowed] = [after.latest, true];
    if (before.latest > after.latest) [before.latest, narrowed] = [before.earliest, true];
  });
  return narrowed;
}
