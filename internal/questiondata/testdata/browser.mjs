// Puts a test's cases to the browser's modules: {data, cases} in, and an answer for each out.
import { readFileSync } from "node:fs";
import { pathOf } from "../../../web/assets/evaluator/document.js";
import { evaluate } from "../../../web/assets/evaluator/evaluate.js";
import { normalise } from "../../../web/assets/evaluator/values.js";
import { likeliest, optionsOf } from "../../../web/assets/onepage/field.js";
import { gridOf, referenceOf } from "../../../web/assets/onepage/grid.js";
import { readPosition } from "../../../web/assets/onepage/position.js";
import { search } from "../../../web/assets/onepage/search.js";
import { earlierThan, readTime } from "../../../web/assets/onepage/typed-time.js";

const jobs = {
  evaluate({ Document, Now, Fields }, data) {
    const e = evaluate(data, Document, Date.parse(Now));
    const [Effective, Offered] = [{}, {}];
    for (const question of e.set.form) {
      for (let row = 0; row < (question.group ? e.effective.rows(question.group).length : 1); row++) {
        const [path, { value, origin }] = [pathOf(question, row), e.effective.at(question, row)];
        if (value) Effective[path] = `${origin} ${value}`;
        if (e.asked.includes(path) && (question.filter || question.barred || question.added || question.name === "8.4")) {
          Offered[path] = e.offered(question, row).map((o) => o.code + o.label).join(" ");
        }
      }
    }
    const Findings = e.findings.map((f) => [f.severity, f.rule, f.path, f.message].join(" ")).sort();
    const Values = Object.fromEntries(Fields.map((name) => [name, e.value(name)]));
    return { Class: e.classification, Reason: e.reason, Asked: e.asked, SetAside: e.setAside, Effective, Offered, Findings, Values };
  },
  search({ Document, Question, Words }, data) {
    const e = evaluate(data, Document);
    const question = e.set.question(Question);
    return search(data, question, optionsOf(e, question, 0), Words, likeliest(e, question, 0)).map((o) => o.code);
  },
  time({ Document, Question, Clock, Date: date, Now }, data) {
    const e = evaluate(data, Document);
    const question = e.set.question(Question);
    const entry = { typed: { clock: Clock, date, offset: "" }, was: e.given.at(question).value, origin: {}, earlier: earlierThan(e, question, 0), now: Date.parse(Now) };
    return normalise(e.set, question, readTime(entry).value);
  },
  position({ Service, Text }) {
    const read = readPosition(Text, gridOf(Service));
    return typeof read === "object" ? { Easting: read.easting, Northing: read.northing, Said: referenceOf(gridOf(Service), read) } : { Said: read ?? "" };
  },
  doubt({ Document }, data) {
    const e = evaluate(data, Document);
    return { Asked: e.asked.includes("local.here"), Blocks: e.findings.some((f) => f.path === "local.here") };
  },
};

const { data, cases } = JSON.parse(readFileSync(0, "utf8"));
process.stdout.write(JSON.stringify(cases.map((one) => jobs[process.argv[2]](one, data))));
