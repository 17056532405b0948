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
      patch(counters, ...app.scene.counters.map(([symbol, limit, words], i) =>
        html("span", { title: `${limit} = ${frame.limits[i]}` },
          html("b", {}, `${symbol} ${frame.counters[i]}`), ` / ${frame.limits[i]}`, html("small", {}, words))));
    },
  };
}

const moveParts = (scene, row) => [["+", row.add], ["−", row.remove]].filter(([, edge]) => edge !== null).map(([sign, edge]) => `${sign} ${edgeName(scene, edge)}`);

// Pointing at a row, or tabbing to it, shows its move on the graph that the decision was made from.
function candidateTable(app, onPick) {
  let [step, rows] = [null, []];
  const rowAt = (event) => rows[event.target.closest("tbody tr")?.sectionRowIndex];
  const point = (event) => app.preview(rowAt(event) ? { step, add: rowAt(event).add, remove: rowAt(event).remove } : null);
  const pick = (event) => rowAt(event) && onPick?.(rowAt(event));
  const box = html("div", {
    class: "scroll", onmousemove: point, onfocusin: point, onmouseleave: point, onfocusout: () => app.preview(null),
    onclick: pick, onkeydown: (event) => event.key === "Enter" && pick(event),
  });

  function show(decisionStep, candidates, columns) {
    [step, rows] = [decisionStep, candidates];
    if (!rows.length) return box.replaceChildren();
    const line = (row) => html("tr", { class: onPick ? "pickable" : row.status, tabindex: 0, "data-add": row.add, "data-remove": row.remove },
      columns.map(([, kind, cell]) => html("td", { class: kind }, cell(row))));
    const head = html("tr", {}, columns.map(([title, kind]) => html("th", { class: kind, scope: "col" }, title)));
    patch(box, html("table", {}, html("thead", {}, head), html("tbody", {}, rows.map(line))));
    if (onPick) return;
    // Measuring makes the browser lay out the page, so wait until everything else has changed too.
    queueMicrotask(() => {
      const chosen = box.querySelector(".chosen");
      box.scrollTop = chosen ? Math.max(chosen.offsetTop + chosen.offsetHeight - box.clientHeight, 0) : 0;
    });
  }

  return { box, show };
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
  const [heading, list] = [html("p", { class: "aside" }), candidateTable(app, null)];
  return {
    body: [heading, list.box],
    update({ decision }) {
      heading.textContent = decision?.heading ?? "No move was weighed at this step.";
      if (!decision) return list.show(null, []);
      const columns = [
        ["rank", "number", (row) => String(row.rank)],
        ...(decision.scanned ? [["scan", "number", (row) => String(row.place)]] : []),
        ...moveColumns(app, decision),
        ["verdict", "note", (row) => row.note],
      ];
      list.show(app.position, decision.rows, columns);
    },
  };
}

// For each edge, the share of the iterations so far that ended with it in the tree.
function residenceShares(app) {
  const { frames, graphs } = app.run;
  const tally = (app.run.residence ??= { upTo: -1, counts: new Array(app.scene.edges.length).fill(0) });
  const count = (i, sign) => {
    if (frames[i].iteration > (frames[i - 1]?.iteration ?? 0)) for (const edge of graphs[frames[i].current.graph].edges) tally.counts[edge] += sign;
  };
  while (tally.upTo < app.position) count(++tally.upTo, 1);
  while (tally.upTo > app.position) count(tally.upTo--, -1);
  return tally.counts.map((stays) => stays / (app.frame.iteration || 1));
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
      patch(
        content,
        ...(path ? [section("relinking", "Path", [picture(path.from), walk, picture(path.to)])] : []),
        section("elite", "Elite", elite, "empty until the first improvement ends"),
        section("tabu-list", "Tabu", tabu, "nothing is tabu"),
        html("p", { class: "aside" }, `Residence: a wider grey band on the map means more of the ${frame.iteration} iterations spent in the tree.`),
      );
    },
  };
}
