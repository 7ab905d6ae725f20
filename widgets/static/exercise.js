// An exercise: the question, a place to answer, the reply, a hint and the worked solution.
import { html, maths, prose, uniqueId } from "./dom.js";

function answerField(exercise, questionId) {
  if (exercise.kind === "number") {
    const input = html("input", { type: "text", autocomplete: "off", "aria-describedby": questionId });
    const advice = html("span", { class: "ml-help" }, Number(exercise.tolerance) ? `to within ${exercise.tolerance}` : "exactly");
    return { element: html("label", { class: "ml-answer" }, "Your answer", input, exercise.unit, advice), read: () => input.value };
  }
  if (exercise.kind !== "choice") return { read: () => null };
  const name = uniqueId();
  const inputs = exercise.options.map(() => html("input", { type: "radio", name }));
  const labels = inputs.map((input, at) => html("label", {}, input, html("span", {}, exercise.options[at].map(maths))));
  return {
    element: html("div", { class: "ml-answers", role: "radiogroup", "aria-labelledby": questionId }, labels),
    read: () => (inputs.some((input) => input.checked) ? inputs.findIndex((input) => input.checked) : null),
  };
}

export class ExerciseView {
  /** `activity` is the element in which a goal is reached. */
  constructor(channel, activity) {
    this.channel = channel;
    const { exercise } = channel.form;
    const questionId = uniqueId();
    const field = answerField(exercise, questionId);
    this.feedback = html("div", { class: "ml-feedback", role: "status" });
    this.solution = html("div");
    const onsubmit = (event) => (event.preventDefault(), channel.ask({ do: "check", answer: field.read() }));
    const oninput = () => this.feedback.replaceChildren();
    const check = html("button", { type: "submit", class: "ml-check" }, activity ? "Check my settings" : "Check");
    const ontoggle = () => channel.reply.exercise.solution || channel.ask({ do: "solution" });
    this.element = html(
      "div",
      { class: "ml-exercise", "data-kind": exercise.kind },
      html("div", { class: "ml-question", id: questionId }, prose(exercise.question)),
      activity,
      html("form", { onsubmit, oninput }, field.element, check),
      this.feedback,
      html("details", {}, html("summary", {}, "Hint"), prose(exercise.hint)),
      html("details", { ontoggle }, html("summary", {}, "Worked solution"), this.solution),
    );
  }

  waiting() {
    this.element.setAttribute("aria-busy", this.channel.busy);
  }

  update(answered) {
    const { correct, reply, solution } = this.channel.reply.exercise;
    if (!reply) this.feedback.replaceChildren();
    else if (answered?.do === "check") {
      this.feedback.dataset.correct = correct;
      const sign = html("span", { role: "img", "aria-label": correct ? "Correct." : "Not yet." }, correct ? "✓" : "✗");
      this.feedback.replaceChildren(sign, html("div", {}, prose(reply)));
    }
    if (solution && !this.solution.firstChild) this.solution.append(...prose(solution));
    this.waiting();
    this.element.dataset.ready = "";
  }
}
