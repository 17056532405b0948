// The panels in which the student acts: your turn, fork, and as printed.

function nextDecision(app, usable) {
  for (let step = app.position + 1; step < app.run.frames.length; step++) if (usable(app.run.frames[step])) return step;
  return null;
}

const keptForks = (app, at) => app.run.forks.filter((fork) => fork.at <= at);
const forceMove = (app, step, { add, remove }) => app.branch([...keptForks(app, step - 1), { at: step - 1, add, remove }], app.run.slips);

function turnPanel(app) {
  const [question, verdict] = [html("p", { class: "question" }), html("p", { class: "verdict", role: "status" })];
  const [list, actions] = [candidateTable(app, judge), html("div", { class: "row" })];
  let [decision, half, right, tried, judged] = [null, null, 0, 0, false];
  const askable = (frame) => frame.decision?.question;

  function judge(move) {
    const step = app.position + 1;
    const row = decision.rows.find((other) => other.add === move.add && other.remove === move.remove);
    const correct = row?.status === "chosen";
    if (!judged) [right, tried, judged] = [right + correct, tried + 1, true];
    verdict.className = correct ? "verdict right" : "verdict wrong";
    const reason = row ? `${row.note} (${app.scene.objective} would be ${row.value}).` : decision.unlisted;
    verdict.textContent = correct ? `✓ Yes. ${app.run.frames[step].text}` : `✗ Not “${moveParts(app.scene, move).join(" ")}”: ${reason}`;
    actions.replaceChildren(
      button(correct ? "Make the move" : "Show the search’s move", () => app.go(step)),
      ...(row && !correct ? [button("Force my move", () => forceMove(app, step, row))] : []),
      html("span", { class: "aside" }, `${right} of ${tried} right first time`),
    );
  }

  return {
    body: [question, list.box, verdict, actions],
    update() {
      const step = nextDecision(app, askable);
      [decision, half, judged] = [step === app.position + 1 ? app.run.frames[step].decision : null, null, false];
      [verdict.className, verdict.textContent] = ["verdict", ""];
      question.textContent = decision?.question ?? (step === null ? "The run has no more decisions." : "The next step is not one you can work out.");
      actions.replaceChildren(...(decision || step === null ? [] : [button("Go to the next decision", () => app.go(step - 1))]));
      if (!decision) return list.show(null, []);
      const rows = [...decision.rows].sort((a, b) => a.place - b.place);
      const left = new Map(app.frame.tabu);
      const tabu = (row) => [row.add, row.remove].filter((edge) => left.has(edge)).map((edge) => edgeName(app.scene, edge)).join(", ");
      list.show(step, rows, [...moveColumns(app, decision), ["tabu edges", "note", tabu]]);
      verdict.textContent = `Pick a row, or click on the map. The best ${app.scene.objective} so far is ${app.frame.best?.text ?? "not yet known"}.`;
    },
    pick(edge) {
      if (!decision) return;
      const inside = app.run.graphs[app.frame.current.graph].edges.includes(edge);
      const move = { add: null, remove: null, ...half, [inside ? "remove" : "add"]: edge };
      const isExchange = decision.rows[0].add !== null && decision.rows[0].remove !== null;
      half = isExchange && (move.add === null || move.remove === null) ? move : null;
      app.preview({ step: app.position + 1, ...move });
      if (!half) return judge(move);
      verdict.className = "verdict";
      verdict.textContent = inside ? "Now click the edge to add." : "Now click an edge of the cycle to remove.";
    },
  };
}

function forkPanel(app) {
  const names = html("select", { "aria-label": "Parameter", onchange: () => offerValue() });
  const [holder, moves] = [html("span"), html("select", { "aria-label": "Move to force" })];
  const [heading, moveHeading] = [html("p", { class: "aside" }), html("p", { class: "aside" })];
  let [settings, step] = [null, null];

  function offerValue() {
    const { value } = settings.find(({ name }) => name === names.value);
    const isSwitch = typeof value === "boolean" || names.value === "aspiration";
    holder.replaceChildren(isSwitch
      ? html("select", { "aria-label": "New value" }, option("true", "on"), option("false", "off"))
      : html("input", { type: "number", min: 0, step: "any", "aria-label": "New value" }));
    holder.firstChild.value = String(value ?? "");
  }

  const change = button("Fork with this value", () => {
    const text = holder.firstChild.value;
    if (!text) return app.say("Give the parameter a value first.");
    const value = text === "true" || text === "false" ? text === "true" : Number(text);
    app.branch([...keptForks(app, app.position), { at: app.position, changes: { [names.value]: value } }], app.run.slips);
  });
  const force = button("Force this move", () => forceMove(app, step, app.run.frames[step].decision.rows[moves.value]));
  return {
    body: [heading, html("div", { class: "row" }, names, holder, change), moveHeading, html("div", { class: "row" }, moves, force)],
    needsKernel: true,
    update(frame) {
      if (settings !== app.run.settings[frame.settings]) {
        const chosen = names.value || "tenure";
        settings = app.run.settings[frame.settings];
        names.replaceChildren(...settings.map(({ name, label }) => option(name, label)));
        names.value = chosen;
        offerValue();
      }
      step = nextDecision(app, (other) => other.add !== null || other.remove !== null);
      heading.textContent = `Change a parameter after step ${app.position}:`;
      moveHeading.textContent = step === null ? "No move is left to force." : `Or overrule the next move, at step ${step}:`;
      const rows = step === null ? [] : app.run.frames[step].decision.rows;
      moves.replaceChildren(...rows.map((row, i) => option(i, `${moveParts(app.scene, row).join(" ")} (${row.change}${row.status === "tabu" || (row.status === "chosen" && step <= app.horizon()) ? `, ${row.status}` : ""})`)));
      [change.disabled, force.disabled] = [frame.last, step === null];
    },
  };
}

function printedPanel(app) {
  const ticked = () => boxes.filter((box) => box.checked).map((box) => Number(box.value));
  const boxes = app.scene.slips.map(([number]) => html("input", { type: "checkbox", value: number, onchange: () => app.branch([], ticked()) }));
  const labels = app.scene.slips.map(([number, text], i) => html("label", {}, boxes[i], `Slip ${number}: ${text}`));
  return {
    body: [html("p", { class: "aside" }, "Tick a slip to run the search again with that line as printed."), html("div", { class: "scroll slips" }, labels)],
    needsKernel: true,
    update() {
      for (const box of boxes) box.checked = app.run.slips.includes(Number(box.value));
    },
  };
}
