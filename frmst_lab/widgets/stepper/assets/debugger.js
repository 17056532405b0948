// What the stepper adds for a student's own method: its source, its variables and the exchanges it could have made.

const PYTHON_TOKENS = /(#.*)|("""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|([\p{L}_][\p{L}\p{N}_]*)|[^]/gu;
const PYTHON_WORDS = new Set(("False None True and as assert break class continue def del elif else except finally for from global " +
  "if import in is lambda nonlocal not or pass raise return try while with yield").split(" "));
const METHOD_BANDS = { "Seen before": "seen", "Same tree": "same", Jump: "jump", Error: "failed", End: "same", "Cut off": "same" };

// How the shared controls read a method's run. PAPER_LOOK is its counterpart.
const METHOD_LOOK = {
  openAtOnce: 3,
  staying: ["source", "variables"],
  panels: { source: sourcePanel, variables: variablesPanel, why: exchangesPanel },
  layers: ["held"],
  key: [["tree", "tree"], ["added", "+ added"], ["removed", "− removed"]],
  strides: ["move", "change"],
  jumps: [["best", "new best"], ["seen", "tree seen before"]],
  timeline: "The run’s steps; a dark band marks trees seen before, and a triangle each new best",
  band: (frame) => ({ kind: `band-${METHOD_BANDS[frame.label] ?? "exchange"}`, text: frame.label === "Seen before" ? "seen before" : "" }),
  stage: (_, frame) => ({ kind: METHOD_LOOK.band(frame).kind, name: frame.label, text: frame.label }),
  count: (frame) => `effort ${frame.effort.toLocaleString("en")}`,
};

function colouredLines(lines) {
  const rows = [[]];
  for (const [text, comment, string, word] of lines.join("\n").matchAll(PYTHON_TOKENS)) {
    const kind = comment ? "comment" : string ? "string" : word && (PYTHON_WORDS.has(word) ? "keyword" : "word");
    text.split("\n").forEach((piece, i) => {
      if (i) rows.push([]);
      rows.at(-1).push(kind ? html("span", { class: kind }, piece) : piece);
    });
  }
  return rows;
}

const variableKey = (call, name) => `${call.name} ${name}`;

// Which variable's links are lit: the one pointed at, or else the one that was tapped, which stays lit from step to step.
function linkLighter(app) {
  const legend = html("span", { class: "held-key", role: "status" });
  const lighter = {
    legend, pointed: null, pinned: null,
    point(key) {
      if (key === lighter.pointed) return;
      lighter.pointed = key;
      app.drawMap();
    },
    links() {
      const wanted = lighter.pointed ?? lighter.pinned;
      const held = app.frame.calls.flatMap((call) => call.variables.map((number) => app.run.variables[number])
        .filter(({ name }) => variableKey(call, name) === wanted)).at(-1);
      patch(legend, ...(held ? [keyItem("held", `${held.name}: ${held.count ?? "no links"}`)] : []));
      return app.run.links[held?.links] ?? [];
    },
  };
  return lighter;
}

function sourcePanel(app) {
  let [drawn, call] = [null, null];
  const holdsLinks = (name) => call.variables.some((number) => app.run.variables[number].name === name && app.run.variables[number].count);
  const point = ({ target }) => app.lighter.point(target.matches(".word") && holdsLinks(target.textContent) ? variableKey(call, target.textContent) : null);
  const callers = html("div", { class: "callers", onclick: ({ target }) => target.dataset.depth && show(Number(target.dataset.depth)) });
  const code = html("div", { class: "scroll code", tabindex: 0, role: "group", "aria-label": "Source code", onmouseover: point, onmouseleave: point });

  function show(depth) {
    const { calls, label } = app.frame;
    call = calls[depth];
    const name = (other, i) => html("button", { type: "button", "data-depth": i, "aria-pressed": String(i === depth) }, `${other.name}, line ${other.line}`);
    patch(callers, ...calls.flatMap((other, i) => (i ? ["›", name(other, i)] : [name(other, i)])));
    const source = app.run.sources[call?.source];
    if (!source?.lines.length) {
      drawn = null;
      const why = call ? `Python has not kept the source of ${call.name}.` : `${app.scene.method} is not paused at a yield of yours, so there is no line to light.`;
      return code.replaceChildren(html("p", { class: "aside" }, why));
    }
    if (drawn !== source) {
      code.replaceChildren(...colouredLines(source.lines).map((parts, i) =>
        html("div", { class: "line", "data-line": source.first + i, style: `--indent: ${source.lines[i].search(/\S|$/)}` }, html("code", {}, parts))));
    }
    drawn = source;
    code.classList.toggle("failed", label === "Error");
    for (const line of code.children) line.setAttribute("aria-current", Number(line.dataset.line) === call.line ? "step" : "false");
    queueMicrotask(reveal);
  }

  function reveal() {
    const lit = code.querySelector("[aria-current=step]");
    if (!lit || (lit.offsetTop >= code.scrollTop && lit.offsetTop + lit.offsetHeight <= code.scrollTop + code.clientHeight)) return;
    code.scrollTop = lit.offsetTop - (code.clientHeight - lit.offsetHeight) / 2;
  }

  app.root.style.setProperty("--lines", Math.max(1, ...app.run.sources.map(({ lines }) => lines.length)));
  new ResizeObserver(reveal).observe(code);
  return { heading: callers, body: [code], update: (frame) => show(frame.calls.length - 1) };
}

function variablesPanel(app) {
  const { lighter } = app;
  const keyAt = (event) => event.target.closest("[data-key]")?.dataset.key ?? null;
  const point = (event) => event.pointerType !== "touch" && lighter.point(keyAt(event));
  const list = html("div", {
    class: "scroll variables", tabindex: 0, role: "group", "aria-label": "Variables at this step",
    onpointermove: point, onpointerleave: point, onfocusin: point, onfocusout: () => lighter.point(null),
    onclick(event) {
      if (!keyAt(event)) return;
      [lighter.pinned, lighter.pointed] = [lighter.pinned === keyAt(event) ? null : keyAt(event), null];
      update(app.frame);
      app.drawMap();
    },
  });

  function row(call, { name, text, count, change, was }) {
    const key = variableKey(call, name);
    const lights = count || key === lighter.pinned;
    return html("div", { class: `variable ${change ?? ""}`, "data-name": name, "data-key": lights ? key : null },
      html("span", { class: "mark", role: change && "img", "aria-label": change, title: change }, { new: "+", changed: "●" }[change] ?? ""),
      html("code", { class: "name" }, name),
      html("code", { class: "value", title: text }, text, was && html("span", { class: "was" }, ` was ${was}`)),
      lights ? html("button", { type: "button", "aria-pressed": String(key === lighter.pinned), "aria-label": `Light ${name} on the map: ${count ?? "no links"}` }, count ?? "no links") : html("span"));
  }

  function update({ calls }) {
    const rows = calls.toReversed().flatMap((call) => [
      ...(calls.length > 1 ? [html("b", {}, `in ${call.name}`)] : []),
      ...call.variables.map((number) => row(call, app.run.variables[number])),
      ...(call.fixtures.length ? [html("p", { class: "aside" }, `also ${call.fixtures.join(", ")}`)] : []),
    ]);
    patch(list, ...(rows.length ? rows : [html("p", { class: "aside" }, "There are no variables to show at this step.")]));
  }

  return { heading: html("span", { class: "aside" }, "● changed · + new · point at links, or tap to keep them lit"), body: [list], update };
}

function exchangesPanel(app) {
  const [heading, list] = [html("p", { class: "aside" }), candidateTable(app, null)];
  return {
    body: [heading, list.box],
    update(frame) {
      const ranking = app.run.rankings[frame.ranking] ?? { heading: "This is the first tree, so no exchange led to it.", rows: [] };
      heading.textContent = ranking.heading;
      list.show(app.position, ranking.rows, [["rank", "number", (row) => String(row.rank)], ...moveColumns(app, ranking), ["your move", "note", (row) => row.note]]);
    },
  };
}
