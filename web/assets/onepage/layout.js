// Lays an evaluated incident out as parts, groups and rows, with the markup of views/finish.templ and views/question_group.templ.
import { applyEdit } from "../evaluator/document.js";
import { evaluate } from "../evaluator/evaluate.js";
import { anchorOf, capitalised, errorMessage, h, tag } from "./dom.js";
import { askedIn, fieldOf, isGap, problemAt, rowName } from "./field.js";

/** @import { Evaluation } from "../evaluator/evaluate.js" */
/** @import { Group } from "../evaluator/types.js" */
/** @import { Child } from "./dom.js" */
/** @import { Field } from "./field.js" */

/** @typedef {{id: string, title: string, isBlank: boolean, fields: Field[]}} Row a blank one is not in the incident until something in it is answered */
/** @typedef {{group: Group, problem: string, rows: Row[]}} Rows */
/** @typedef {{id: string, message: string, isGap: boolean}} Obstacle something in the way of Recorded, and the id of its element */
/** @typedef {{number: number, title: string, blocks: (Field | Rows)[], fields: Field[], obstacles: Obstacle[]}} Part */

/**
 * Returns "Vehicle 2", and for a vehicle its callsign too, which is how crews know it.
 * @param {Evaluation} e
 * @param {Group} group
 * @param {number} row
 */
export function rowTitle(e, group, row) {
  const callsign = group.name === "vehicles" && ["6.3", "6.3.rcc"].map((name) => e.given.at(e.set.question(name), row).value).find(Boolean);
  return `${capitalised(group.rowTitle)} ${row + 1}` + (callsign ? ": " + callsign : "");
}

/**
 * Returns a group's rows, or a blank one if it has none.
 * @param {Evaluation} e
 * @param {Group} group
 * @param {string} blankID
 * @param {boolean} checking
 * @returns {Rows}
 */
export function rowsOf(e, group, blankID, checking) {
  const isBlank = !e.given.rows(group.name).length;
  // The blank row is supposed only for its own sake: a blank vehicle would change the default of 3.7.
  const within = isBlank ? evaluate(e.set.data, applyEdit(e.doc, { action: "add", group: group.name, row: blankID })) : e;
  if (isBlank) within.findings = [];
  const rows = within.given.rows(group.name).map(({ id }, row) => ({
    id, title: rowTitle(within, group, row), isBlank,
    fields: askedIn(within, group.name, row).map((question) => ({ ...fieldOf(within, question, row, checking), inNewRow: isBlank })),
  }));
  return { group, problem: problemAt(e, group.name, checking), rows };
}

/**
 * @param {Evaluation} e
 * @param {(group: Group) => string} blankID
 * @param {boolean} checking
 * @returns {Part[]}
 */
export function partsOf(e, blankID, checking) {
  /** @type {Part[]} */
  const parts = e.set.data.set.sections.map((section) => ({ ...section, blocks: [], fields: [], obstacles: [] }));
  /** @type {(part: Part, path: string, id: string, suffix?: string) => void} */
  const addObstacle = (part, path, id, suffix = "") => {
    const finding = e.findings.find((f) => f.path === path && f.severity !== "information");
    if (finding) part.obstacles.push({ id, message: problemAt(e, path, true) + suffix, isGap: isGap(finding) });
  };
  for (const { question, group } of e.set.blocks()) {
    const part = parts[(question ?? group).section - 1];
    if (question && e.asked.includes(question.number)) {
      const field = fieldOf(e, question, 0, checking);
      part.blocks.push(field);
      part.fields.push(field);
      addObstacle(part, field.path, field.id);
    } else if (group && !group.offForm && e.applies(group)) {
      const block = rowsOf(e, group, blankID(group), checking);
      part.blocks.push(block);
      addObstacle(part, group.name, anchorOf(group.name));
      for (const field of block.rows.flatMap((row) => row.fields)) {
        part.fields.push(field);
        addObstacle(part, field.path, field.id, block.rows.length > 1 ? ` (${group.rowTitle} ${field.row + 1})` : "");
      }
    }
  }
  return parts;
}

/**
 * @param {Rows} block
 * @param {(field: Field) => Child} draw
 */
export function drawGroup({ group, problem, rows }, draw, withButtons = true) {
  const canAdd = withButtons && rows.length < group.maxRows;
  return h("div.group", { id: anchorOf(group.name) },
    problem && errorMessage(problem),
    rows.map((row) => h("details.row", { id: anchorOf(rowName(group.name, row.id)), open: true },
      h("summary", {}, h("h2", {}, row.title)),
      h("div.row__questions", {}, row.fields.map(draw)),
      withButtons && !row.isBlank && h("details.row__remove", {},
        h("summary", {}, "Remove this " + group.rowTitle),
        h("button.button.button--warning.button--small", { type: "button", "data-group": group.name, "data-remove": row.id }, "Remove " + row.title)))),
    canAdd && h("p.group__add", {}, h("button.button.button--secondary.button--small", { type: "button", "data-group": group.name }, "Add another " + group.rowTitle)));
}

/**
 * @param {Part} part
 * @returns {[tone: string, words: string]}
 */
function stateOf({ obstacles }) {
  const faults = obstacles.filter((obstacle) => !obstacle.isGap).length;
  if (faults) return ["red", `${faults} to check`];
  return obstacles.length ? ["amber", `${obstacles.length} to answer`] : ["green", "Complete"];
}

/**
 * @param {Part} part
 * @param {(field: Field) => Child} draw
 */
export function drawPart(part, draw) {
  const defaults = part.fields.filter((f) => f.isDefault);
  const folds = !part.obstacles.length && part.fields.every((f) => !f.problem && !f.advice.length);
  // A default must be seen, and the line beneath a folded part has room for one.
  const open = !folds || defaults.length > 1 || !part.blocks.length;
  const said = [
    ...defaults.map((f) => `${f.question.text} ${f.text} (default)`),
    ...part.fields.filter((f) => f.value && !f.isDefault && f.question.kind !== "yes_no" && !f.question.personal).map((f) => f.text),
  ];
  return h("details.part", { id: "part-" + part.number, "data-section": part.number, "data-folds": folds, open },
    h("summary", {}, h("h2", {}, `${part.number}. ${part.title}`), tag(...stateOf(part)), h("span.part__answers", {}, said.join(" · "))),
    h("div.questions", {}, part.blocks.map((block) => ("group" in block ? drawGroup(block, draw) : draw(block)))));
}

/** @param {Part[]} parts */
export function drawProgress(parts) {
  const obstacles = parts.flatMap((part) => part.obstacles);
  const left = obstacles.filter((obstacle) => obstacle.isGap).length;
  const done = parts.flatMap((part) => part.fields).filter((f) => f.value && !f.optional).length;
  const steps = parts.filter((part) => part.blocks.length).map((part) => {
    const [tone, state] = stateOf(part);
    const mark = tone === "green" ? ".steps__number--done" : tone === "red" ? ".steps__number--fault" : "";
    return h("li", { "data-key": part.number },
      h("a.steps__number" + mark, { href: "#part-" + part.number, title: `${part.title}: ${state}` }, String(part.number), h("span.visually-hidden", {}, `. ${part.title}: ${state}`)));
  });
  const next = !obstacles.length ? "Ready to record" : left ? `${left} to answer` : "Check an answer";
  return h("nav.progress", { id: "progress", "aria-label": "Progress" },
    h("progress", { max: done + left || 1, value: done, "aria-label": "Questions answered" }),
    h("ol", {}, steps),
    h("a.progress__next", { href: "#" + (obstacles[0]?.id ?? "parts-end") }, next));
}

/** @param {Evaluation} e */
export function drawClass(e) {
  return h("div", { id: "classified" }, e.classification && h("div.notice.notice--grey", {}, h("p", {}, h("strong", {}, e.classification + " fire."), " " + e.reason)));
}

/**
 * @param {string} text
 * @param {string} problem
 */
export function drawNote(text, problem) {
  const [name, id] = ["notes.general", anchorOf("notes.general")];
  return h("div.question" + (problem ? ".field--error" : ""), { id, "data-name": name, "data-path": name },
    h("label.label", { for: id + "-input" }, h("span.question__text", {}, "General notes"), " ", h("span.question__optional", {}, "(optional)")),
    h("div", { id: id + "-about" }, h("p.hint", {}, "Anything that the answers do not say. Leave out people's names."), problem && errorMessage(problem)),
    h("textarea.input", { id: id + "-input", name, rows: 3, "data-save-on-pause": true, "aria-describedby": id + "-about" }, text));
}

/** @param {{id: string, message: string}[]} problems */
export function drawSummary(problems) {
  return problems.length > 0 && h("div.error-summary", { id: "form-problems", tabindex: -1 },
    h("h2", {}, "There is a problem"),
    h("ul", {}, problems.map(({ id, message }) => h("li", { "data-key": id }, id ? h("a", { href: "#" + id }, message) : message))));
}
