// By-hand and multiple-choice exercises. Python has listed every reply, in verdicts(); this only finds the row.

function judge({ kind, rows, fallbacks }, text) {
  if (!text.trim()) return { correct: null, reply: kind === "letter" ? "Choose an answer first." : "Type an answer first." };
  if (kind === "letter") return rows.find((row) => row.value === text) ?? { correct: false, reply: fallbacks.other };
  const given = readAnswer(text);
  const isNear = (wanted, tolerance) =>
    given !== null && given.length === wanted.length && [wanted].flat().every((value, i) => Math.abs([given].flat()[i] - value) <= tolerance);
  const row = rows.find(({ value, tolerance }) => isNear(value, tolerance));
  return row ?? { correct: false, reply: isNear(rows[0].value, Infinity) ? fallbacks.other : fallbacks.form };
}

function numberField({ label, hint }) {
  const plain = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };
  const input = html("input", { type: "text", name: "answer", placeholder: hint || "a number, or a sum", ...plain });
  return html("label", { class: "typed" }, `${label.replaceAll("_", " ")} =`, input);
}

// The list above the form has the wording, so its items become the labels.
function letterFields({ rows }, host) {
  const list = [...host.parentElement.children].findLast((other) => other.matches("ul") && other.compareDocumentPosition(host) & Node.DOCUMENT_POSITION_FOLLOWING);
  const items = rows.map(({ value }) => [...(list?.children ?? [])].find((item) => item.textContent.trim().startsWith(`${value}.`)));
  const isWorded = items.every(Boolean) && items.length === list.children.length;
  const wording = (i) => (isWorded ? [...(items[i].querySelector("p") ?? items[i]).childNodes] : rows[i].value);
  const labels = rows.map(({ value }, i) => html("label", {}, html("input", { type: "radio", name: "answer", value }), html("span", {}, wording(i))));
  if (isWorded) list.remove();
  return html("div", { class: "letters", role: "radiogroup", "aria-label": "Your answer" }, labels);
}

function startExercise(host) {
  const exercise = JSON.parse(host.dataset.form);
  const key = `exercise ${exercise.name}`;
  const reply = html("p", { class: "reply", role: "status" });
  const fields = exercise.kind === "letter" ? letterFields(exercise, host) : numberField(exercise);
  const form = html("form", { class: "frmst-widget" }, fields, html("button", {}, "Check"), reply);

  function show(verdict) {
    reply.dataset.correct = verdict?.correct ?? "";
    reply.textContent = verdict ? ({ true: "✓ ", false: "✗ " }[verdict.correct] ?? "") + verdict.reply : "";
  }
  function keep(checked) {
    const text = form.elements.answer.value;
    show(checked ? judge(exercise, text) : null);
    remember(key, { text, checked });
  }
  form.addEventListener("input", () => keep(false));
  form.addEventListener("submit", (event) => (event.preventDefault(), keep(true)));
  host.append(form);
  const earlier = remembered()[key];
  if (typeof earlier?.text === "string") form.elements.answer.value = earlier.text;
  if (earlier?.checked) show(judge(exercise, form.elements.answer.value));
}
