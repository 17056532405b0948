// The figures beside the map. Each readout is { box, update() }, and reads what it shows from the app.

const MOST_FACTOR_ROWS = 4;
const MOST_FULL_BLOCKS = 24;

function scoreboard(app, withBest) {
  const [heading, note] = [html("div", { class: "heading" }), html("p", { class: "aside meaning" })];
  function row(name, text, action) {
    const [label, bar, value] = [html("span", {}, text), html("i"), html("b", { class: "chance" })];
    const go = action ? button(action.text, () => app.choose(action.score().edges), { "aria-label": action.label }) : html("span");
    const update = (score) => {
      bar.style.width = `${100 * (score?.chance ?? 0)}%`;
      value.textContent = percent(score);
      value.dataset.chance = score?.chance ?? "";
      if (action) go.disabled = !score || (!app.replay.frame && score.edges.length === app.edges.length && score.edges.every((edge) => app.edges.includes(edge)));
    };
    return { box: html("div", { class: `score ${name}` }, label, html("span", { class: "bar" }, bar), value, go), label, update };
  }
  const yours = row("yours", "Your tree");
  const cheapest = row("cheapest", "Cheapest tree", { text: "Show", label: "Show the cheapest tree", score: () => app.model.cheapest });
  const best = row("record", "Your best yet", { text: "Go back", label: "Go back to your best tree", score: () => app.best });
  function update() {
    heading.textContent = chanceHeading(app.model);
    note.textContent = effectiveCostNote(app.model);
    yours.label.textContent = app.replay.frame ? "The search" : "Your tree";
    yours.update(app.score);
    cheapest.update(app.model.cheapest);
    best.update(app.best);
  }
  return { box: html("div", { class: "scores" }, heading, note, yours.box, cheapest.box, withBest && best.box), update };
}

function distributionReadout(app) {
  const caption = html("p", { class: "aside" });
  const { box, redraw } = surface("How likely each total cost is", (picture, width, height, em) => {
    const { model, score } = app;
    const { cheapest, limit } = model;
    if (!cheapest) return patch(picture, svg("text", { x: width / 2, y: height / 2 }, "This appears once the map is finished."));
    const trees = score ? [cheapest, score] : [cheapest];
    const [low, high] = extent([limit, ...trees.flatMap(({ cost, sd }) => [cost - 3.2 * sd, cost + 3.2 * sd])]);
    const pad = 0.06 * (high - low);
    const x = scale(low - pad, high + pad, 0, width);
    const [floor, top] = [height - 1.4 * em, 1.5 * em];
    const narrowest = Math.min(...trees.map(({ sd }) => sd || Infinity));
    // Every curve encloses the same area, so a steadier tree stands taller.
    function curve({ cost, sd }, from = -4, to = 4) {
      if (!sd) return polyline([[x(cost), floor], [x(cost), top]]);
      const steps = Array.from({ length: 61 }, (_, i) => from + ((to - from) * i) / 60);
      const points = steps.map((t) => [x(cost + t * sd), floor - (floor - top) * (narrowest / sd) * Math.exp((-t * t) / 2)]);
      return polyline([[points[0][0], floor], ...points, [points.at(-1)[0], floor]]);
    }
    const cut = score ? clamp(score.z, -4, 4) : 0;
    const terms = termsOf(model);
    patch(picture,
      svg("path", { class: "within", d: score?.sd ? curve(score, -4, cut) : "" }),
      svg("path", { class: "beyond", d: score?.sd ? curve(score, cut, 4) : "" }),
      svg("path", { class: "cheapest", d: curve(cheapest) }),
      svg("path", { class: "yours", d: score ? curve(score) : "" }),
      svg("path", { class: "axis", d: polyline([[0, floor], [width, floor]]) }),
      svg("path", { class: "limit", d: polyline([[x(limit), floor], [x(limit), 1.15 * em]]) }),
      svg("text", { class: "strong", x: clamp(x(limit), 3.5 * em, width - 3.5 * em), y: 0.85 * em }, `${terms.limit} ${figure(limit, 6)}`),
      ...ticks(low, high, width / (5 * em)).map((tick) => svg("text", { x: x(tick), y: floor + 1.1 * em }, figure(tick, 8))));
  });
  function update() {
    const { model, score } = app;
    const { cost } = termsOf(model);
    const describe = (tree) => (tree.sd ? `${figure(tree.cost)}, give or take ${figure(tree.sd, 3)}` : `${figure(tree.cost)} for certain`);
    const line = (kind, text) => html("span", { class: "key-item" }, svg("svg", { viewBox: "0 0 24 10", "aria-hidden": "true" }, svg("path", { class: kind, d: "M0 5H24" })), text);
    heading.textContent = `What the total ${cost} may turn out to be`;
    const lines = [line("yours", `This tree: ${score ? describe(score) : "–"}`), line("cheapest", `Cheapest: ${model.cheapest ? describe(model.cheapest) : "–"}`)];
    patch(caption, ...lines);
    redraw();
  }
  const heading = html("div", { class: "heading" });
  return { box: html("div", { class: "readout distribution" }, heading, box, caption), update };
}

// A row for each factor, largest first if there are many. With no factors, one row of each link's part in the variance.
function exposureRows(model, edges) {
  if (!model.hasFactors) return [{ name: "variance", parts: covarianceWith(model, edges, edges) }];
  const totals = exposuresOf(model, edges);
  const factors = [...totals.keys()];
  if (factors.length > MOST_FACTOR_ROWS) factors.sort((f, g) => Math.abs(totals[g]) - Math.abs(totals[f]));
  return factors.slice(0, MOST_FACTOR_ROWS).map((factor) => ({
    name: factorName(model.setting.factors[factor]),
    parts: edges.map((edge) => model.exposures[edge][factor]),
  }));
}

function exposuresReadout(app) {
  const [heading, note] = [html("div", { class: "heading" }), html("p", { class: "aside" })];
  let [rows, outlines, least, pointedAt] = [[], new Map(), {}, null];
  const sides = (parts) => [sum(parts.filter((part) => part < 0)), sum(parts.filter((part) => part > 0))];
  const { box, redraw } = surface("Each link's part", (picture, width, height, em) => {
    const { model, edges } = app;
    const [left, right, pitch] = [7 * em, width - 4 * em, height / rows.length];
    // The cheapest tree sets the least scale, so that a block keeps its size from one tree to the next.
    if (least.model !== model) least = { model, rows: exposureRows(model, model.cheapest?.edges ?? []) };
    const ends = [...rows, ...least.rows].flatMap(({ parts }) => sides(parts));
    outlines = new Map(edges.map((edge) => [edge, ""]));
    const x = scale(...extent(ends), left, right);
    const marks = rows.flatMap(({ name, parts }, row) => {
      const [y, reached] = [row * pitch + 0.1 * em, [0, 0]];
      const middle = y + 0.62 * em;
      let slivers = "";
      const blocks = parts.flatMap((part, place) => {
        const [edge, side] = [edges[place], +(part > 0)];
        const [from, wide] = [x(reached[side] + Math.min(part, 0)), Math.abs(x(part) - x(0))];
        reached[side] += part;
        const outline = `M${Math.round(from)} ${Math.round(y)}h${Math.round(wide)}v${Math.round(1.24 * em)}h${-Math.round(wide)}z`;
        outlines.set(edge, outlines.get(edge) + outline);
        if (!part) return [];
        // Hundreds of elements would take longer than a frame to draw, so a large tree's thin blocks share one.
        if (edges.length > MOST_FULL_BLOCKS && wide < 1.2 * em) {
          if (wide > 3) slivers += `M${Math.round(from + (side ? wide : 0))} ${y.toFixed(1)}v${(1.24 * em).toFixed(1)}`;
          return [];
        }
        const [kind, text] = [model.kinds[edge], signed(part, 2)];
        const style = kind ? `--route: ${model.setting.signs[kind].colour}` : null;
        const hasSign = kind && wide > 1.2 * em;
        const hasText = wide > (0.5 * text.length + (hasSign ? 1.2 : 0)) * em;
        return svg("g", { class: "part", style },
          svg("title", {}, `${edgeName(model, edge)}: ${signed(part)}`),
          svg("rect", { x: from, y, width: wide, height: 1.24 * em }),
          hasSign ? routeSign(model.setting, kind, [from + (hasText ? 0.65 * em : wide / 2), middle], 0.42 * em) : null,
          hasText ? svg("text", { x: from + wide / 2 + (hasSign ? 0.5 * em : 0), y: middle }, text) : null);
      });
      const total = Math.abs(sum(parts)) < 1e-12 * sides(parts)[1] ? 0 : sum(parts);
      return [
        svg("text", { class: "factor", x: 0, y: middle }, name.length > 15 ? `${name.slice(0, 14)}…` : name, svg("title", {}, name)),
        svg("rect", { class: "band", x: x(reached[0]), y, width: x(reached[1]) - x(reached[0]), height: 1.24 * em }),
        svg("path", { class: "slivers", d: slivers }),
        svg("g", {}, blocks),
        svg("path", { class: "net", d: polyline([[x(0), y + 1.5 * em], [x(total), y + 1.5 * em]]) }),
        svg("text", { class: "strong total", x: width, y: middle, "data-total": total }, signed(total)),
      ];
    });
    patch(picture, ...marks, svg("path", { class: "limit", d: polyline([[x(0), 0], [x(0), height]]) }), svg("path", { class: "lit" }));
    point(pointedAt);
    picture.setAttribute("aria-label", rows.map(({ name, parts }) => `${name}: ${signed(sum(parts))}`).join(", "));
  });
  function update() {
    const { model } = app;
    rows = exposureRows(model, app.edges);
    const count = model.setting.factors.length;
    const shown = count > rows.length ? ` These are the largest ${rows.length} of ${count}.` : "";
    if (model.hasFactors) {
      heading.textContent = model.vague ? "Exposures: what moves the cost" : "What moves the cost";
      note.textContent = `Each block is one link’s change in cost when the factor is high. Falls (left) cancel rises (right), and the line is what remains.${shown}`;
    } else {
      heading.textContent = "Where the risk comes from";
      note.textContent = model.setting.covariance ? "Each block is a link. One on the left offsets the others." : "Each block is a link. They vary independently, so none cancels.";
      if (!model.vague) rows[0].name = "(give or take)²";
    }
    box.style.height = `${2 * rows.length}em`;
    redraw();
  }
  function point(edge) {
    pointedAt = edge;
    box.querySelector(".lit")?.setAttribute("d", outlines.get(edge) ?? "");
  }
  return { box: html("div", { class: "readout exposures" }, heading, box, note), update, point };
}

function exchangesReadout(app) {
  const box = html("p", { class: "readout exchanges", role: "status" });
  let [earlier, latest] = [null, null];
  function standing() {
    if (latest?.edges.join() !== app.score.edges.join()) earlier = latest;
    latest = app.score;
    const z = (score) => (Number.isFinite(score.z) ? score.z.toFixed(3) : score.z > 0 ? "∞" : "-∞").replace("-", "−");
    const way = earlier && (beats(latest, earlier) ? "up from" : beats(earlier, latest) ? "down from" : null);
    return `z = ${z(latest)}${way ? `, ${way} ${z(earlier)}` : ""}.`;
  }
  function update() {
    const counts = app.score && countExchanges(app.model, app.score);
    box.classList.toggle("stuck", counts?.better === 0);
    if (!counts) box.textContent = "An exchange adds one link and takes out another.";
    else if (!counts.better) box.textContent = `${standing()} No single exchange improves this tree: it is a local optimum.`;
    else box.textContent = `${standing()} ${counts.better} of the ${counts.all} exchanges from this tree would improve it.`;
  }
  return { box, update };
}

// A menu of the numbers that the links can carry on the map.
function linkNumbers(app, withFactors) {
  const menu = html("select", { onchange: () => app.redraw() });
  let [madeFor, labels] = [{}, []];
  function current() {
    const { model } = app;
    if (madeFor.model === model && madeFor.choice === menu.value) return labels;
    const { links } = model.draft;
    const choices = new Map([
      ["average cost", (edge) => figure(links[edge].mean)],
      ["cost, give or take", (edge) => `${figure(links[edge].mean)} ± ${figure(links[edge].sd, 3)}`],
    ]);
    if (model.vague) choices.set("effective cost", (edge) => figure(model.effective[edge]));
    if (withFactors && model.hasFactors) {
      model.setting.factors.forEach((name, factor) => choices.set(`effect of ${factorName(name)}`, (edge) => signed(model.exposures[edge][factor])));
    }
    choices.set("no numbers", () => "");
    const usual = links.length > 50 ? "no numbers" : "average cost";
    const choice = choices.has(menu.value) ? menu.value : usual;
    patch(menu, ...[...choices.keys()].map((name) => option(name, name)));
    menu.value = choice;
    [madeFor, labels] = [{ model, choice }, links.map((_, edge) => choices.get(choice)(edge))];
    return labels;
  }
  return { box: html("label", { class: "aside" }, "Links show ", menu), current };
}
