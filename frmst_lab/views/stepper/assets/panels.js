// The panels that show the search's state: its Steps, its candidates and its memories.

function stepsPanel(app) {
  const items = app.scene.steps.map(([title, text], number) => html("li", { title: text }, html("b", { class: `phase-${number}` }, String(number)), title));
  const [line, counters] = [html("p", { class: "pseudocode" }), html("div", { class: "counters" })];
  return {
    body: [html("ol", { class: "steps" }, items), line, counters],
    update(frame) {
      items.forEach((item, number) => {
        item.setAttribute("aria-current", number === frame.step ? "step" : "false");
        item.classList.toggle("coming", number === frame.next);
      });
      line.textContent = app.scene.steps[frame.step][1];
      counters.replaceChildren(...app.scene.counters.map(([symbol, limit, words], i) =>
        html("span", { title: `${limit} = ${frame.limits[i]}` },
          html("b", {}, `${symbol} ${frame.counters[i]}`), ` / ${frame.limits[i]}`, html("small", {}, words))));
    },
  };
}

const moveParts = (scene, row) => [["+", row.add], ["−", row.remove]].filter(([, edge]) => edge !== null).map(([sign, edge]) => `${sign} ${edgeName(scene, edge)}`);

// Pointing at a row, or tabbing to it, shows its move on the graph that the decision was made from.
function candidateTable(app, step, rows, columns, onPick) {
  const line = (row) => {
    const point = () => app.preview({ step, add: row.add, remove: row.remove });
    const leave = () => app.preview(null);
    return html("tr", {
      class: onPick ? "pickable" : row.status, tabindex: 0, "data-add": row.add, "data-remove": row.remove,
      onmousemove: point, onfocus: point, onmouseleave: leave, onblur: leave,
      onclick: () => onPick?.(row), onkeydown: (event) => event.key === "Enter" && onPick?.(row),
    }, columns.map(([, kind, cell]) => html("td", { class: kind }, cell(row))));
  };
  const head = html("tr", {}, columns.map(([title, kind]) => html("th", { class: kind, scope: "col" }, title)));
  return html("table", {}, html("thead", {}, head), html("tbody", {}, rows.map(line)));
}

function moveColumns(app, decision) {
  return [
    ["move", "move", (row) => moveParts(app.scene, row).map((part) => html("span", {}, part))],
    ...(decision.extra ? [[decision.extra, "number extra", (row) => row.extra]] : []),
    [app.scene.objective, "number value", (row) => row.value],
    ["change", "number change", (row) => row.change],
  ];
}

function whyPanel(app) {
  const [heading, list] = [html("p", { class: "aside" }), html("div", { class: "scroll" })];
  return {
    body: [heading, list],
    update({ decision }) {
      heading.textContent = decision?.heading ?? "No move was weighed at this step.";
      if (!decision) return list.replaceChildren();
      const columns = [
        ["rank", "number", (row) => String(row.rank)],
        ...(decision.scanned ? [["scan", "number", (row) => String(row.place)]] : []),
        ...moveColumns(app, decision),
        ["verdict", "note", (row) => row.note],
      ];
      list.replaceChildren(candidateTable(app, app.position, decision.rows, columns, null));
      const chosen = list.querySelector(".chosen");
      list.scrollTop = chosen ? Math.max(chosen.offsetTop + chosen.offsetHeight - list.clientHeight, 0) : 0;
    },
  };
}

// For each edge, the share of the iterations so far that ended with it in the tree.
function residenceShares(app) {
  const counts = new Array(app.scene.edges.length).fill(0);
  let iteration = 0;
  for (let i = 0; i <= app.position; i++) {
    const frame = app.run.frames[i];
    if (frame.iteration > iteration) for (const edge of app.run.graphs[frame.current.graph].edges) counts[edge]++;
    iteration = frame.iteration;
  }
  return counts.map((count) => count / (iteration || 1));
}

function memoryPanel(app) {
  const content = html("div", { class: "scroll memories" });
  const picture = (tree, marked) => thumbnail(app.scene, app.run.graphs[tree.graph].edges, tree.text, marked);
  const section = (kind, title, items, empty) => html("div", { class: kind }, html("b", {}, title), items.length ? items : html("span", { class: "aside" }, empty));
  return {
    body: [content],
    update(frame) {
      const { path } = frame;
      const tabu = [...frame.tabu].sort((a, b) => a[1] - b[1]).map(([edge, left]) =>
        html("span", { class: "chip", title: `May not move for ${left} more iteration${left === 1 ? "" : "s"}` }, edgeName(app.scene, edge), html("b", {}, String(left))));
      const elite = app.run.elites[frame.elite].map((tree) => picture(tree, tree.graph === frame.current.graph));
      const walk = path && html("span", { class: "walk" }, html("progress", { max: path.length || 1, value: path.walked }), `${path.walked} of ${path.length} exchanges`);
      content.replaceChildren(
        ...(path ? [section("relinking", "Path", [picture(path.from), walk, picture(path.to)])] : []),
        section("elite", "Elite", elite, "empty until the first improvement ends"),
        section("tabu-list", "Tabu", tabu, "nothing is tabu"),
        html("p", { class: "aside" }, `Residence: a wider grey band on the map means more of the ${frame.iteration} iterations spent in the tree.`),
      );
    },
  };
}
