// The panels that are charts: progress, what it means, and the landscape.

const tickText = (value) => String(value).replace("-", "−");

// A method's last step shows a tree that it did not move to.
const isVisit = (app, frame) => frame.spans && !(frame.last && "method" in app.scene);

function axes({ x, y, xTicks, yTicks, xLabel, yLabel, width, height, em }) {
  const bottom = height - 2.3 * em;
  return [
    ...yTicks.flatMap((value) => [
      svg("path", { class: "grid", d: `M${4.5 * em} ${y(value)}H${width}` }),
      svg("text", { x: 4.2 * em, y: y(value) + 0.3 * em, "text-anchor": "end" }, tickText(value)),
    ]),
    ...xTicks.map((value) => svg("text", { x: x(value), y: bottom + em, "text-anchor": "middle" }, tickText(value))),
    svg("text", { x: width / 2, y: height - 0.25 * em, "text-anchor": "middle" }, xLabel),
    svg("text", { transform: `translate(${0.8 * em} ${bottom / 2}) rotate(-90)`, "text-anchor": "middle" }, yLabel),
  ];
}

const keyItem = (kind, ...text) =>
  html("span", { class: "key-item" }, svg("svg", { viewBox: "0 0 26 10", "aria-hidden": "true" }, svg("path", { class: kind, d: "M2 5H24" })), ...text);

// At most two points for each pixel column, so that a long run draws as fast as a short one.
function thinned(points) {
  const columns = new Map();
  for (const point of points) {
    const [low, high] = columns.get(Math.round(point[0])) ?? [point, point];
    columns.set(Math.round(point[0]), [point[1] < low[1] ? point : low, point[1] > high[1] ? point : high]);
  }
  return [...columns.values()].flatMap(([a, b]) => (a === b ? [a] : a[0] < b[0] ? [a, b] : [b, a]));
}

// A null breaks the line. A stretch of one point is drawn as a dot.
function brokenLine(points) {
  const stretches = [[]];
  for (const point of points) point ? stretches.at(-1).push(point) : stretches.push([]);
  return stretches.filter((stretch) => stretch.length).map((stretch) => `${polyline(thinned(stretch))}h0`).join("");
}

const seenFrames = (app, run) => run.frames.slice(0, app.horizon(run) + 1);

function progressPanel(app) {
  const cursor = html("div", { class: "cursor" });
  const key = html("div", { class: "key" });
  let [x, drawnFor, drawnTo] = [null, null, null];
  const chart = surface("Current and best value at each step", (picture, width, height, em) => {
    const steps = axisEnd(app, app.runs);
    const trees = app.runs.flatMap((run) => seenFrames(app, run).filter((frame) => frame.spans).map((frame) => frame.current.value));
    const [low, high] = extent(trees);
    const y = scale(low, high, height - 2.5 * em, 0.5 * em);
    x = scale(0, steps, 4.7 * em, width - em);
    // Of the run that is not being stepped, only the best is drawn, and the start that the two share.
    const lines = app.runs.flatMap((run, number) => {
      const from = number ? Math.max((run.parted ?? Infinity) - 1, 0) : 0;
      const series = (wanted, pick) => seenFrames(app, run).flatMap((frame, i) => (i >= from && wanted(frame, i) ? [pick(frame) === null ? null : [x(i), y(pick(frame))]] : []));
      const best = series((frame) => frame.best, (frame) => frame.best.value).filter(Boolean).flatMap((point, i, all) => (i ? [[point[0], all[i - 1][1]], point] : [point]));
      const kind = number ? "fork-" : "";
      return [
        svg("path", { class: `${kind}current`, d: brokenLine(series((frame, i) => isVisit(app, frame) && (run === app.run || (!number && i < (app.run.parted ?? Infinity))), (frame) => frame.current.value)) }),
        svg("path", { class: `${kind}best`, d: polyline(best.filter((point, i) => point[1] !== best[i - 1]?.[1] || point[1] !== best[i + 1]?.[1])) }),
      ];
    });
    const frame = { x, y, xTicks: ticks(0, steps, 5).filter(Number.isInteger), yTicks: trees.some((value) => value !== null) ? ticks(low, high, height / (2.6 * em)) : [], xLabel: "step", yLabel: app.scene.objective, width, height, em };
    picture.replaceChildren(...axes(frame), ...lines);
    cursor.style.transform = `translateX(${x(app.position)}px)`;
  });
  chart.box.append(cursor);
  chart.box.addEventListener("click", (event) => app.go(Math.round((event.clientX - chart.box.getBoundingClientRect().left - x(0)) / (x(1) - x(0)))));
  return {
    body: [key, chart.box],
    update(frame) {
      const [own, other] = app.run === app.runs[0] ? ["", "fork-"] : ["fork-", ""];
      patch(
        key,
        keyItem(`${own}current`, `current ${frame.spans ? frame.current.text : "(not a tree)"}`),
        keyItem(`${own}best`, `best ${frame.best?.text ?? "(none yet)"}`),
        ...(app.runs.length > 1 ? [keyItem(`${other}best`, other ? "the other run’s best" : "the original’s best")] : []),
      );
      const horizons = [app.runs.indexOf(app.run), ...app.runs.map((run) => app.horizon(run))].join();
      if (drawnFor !== app.runs || drawnTo !== horizons) chart.redraw();
      [drawnFor, drawnTo] = [app.runs, horizons];
      if (x) cursor.style.transform = `translateX(${x(app.position)}px)`;
    },
  };
}

function meaningPanel(app) {
  const key = html("div", { class: "key" });
  const shown = () => [["current", app.frame.spans && app.frame.current], ["best", app.frame.best]]
    .filter(([, tree]) => tree).map(([kind, tree]) => [kind, app.run.graphs[tree.graph]]);
  const chart = surface(`The distribution of each tree’s ${app.scene.cost}, and the threshold`, (picture, width, height, em) => {
    const limit = app.scene.threshold;
    // The scale holds every tree seen so far, so that stepping back moves the curves and not the axis.
    const seen = [...new Set(seenFrames(app, app.run).map((frame) => app.run.graphs[frame.current.graph]))];
    const [low, high] = extent([limit, ...seen.flatMap((g) => (g.chance ? [g.centre - 2.8 * g.sd, g.centre + 2.8 * g.sd] : []))]);
    const [x, floor] = [scale(low, high, em, width - em), height - 2.3 * em];
    const narrowest = Math.min(...shown().map(([, tree]) => tree.sd || Infinity));
    const curves = shown().reverse().flatMap(([kind, { centre, sd }]) => {
      if (!sd) return [svg("path", { class: kind, d: `M${x(centre)} ${floor}V${em}` })];
      const point = (cost) => [x(cost), floor - (floor - em) * (narrowest / sd) * Math.exp(-(((cost - centre) / sd) ** 2) / 2)];
      const costs = Array.from({ length: 81 }, (_, i) => clamp(centre + sd * (i / 10 - 4), low, high));
      const met = [...costs.filter((cost) => cost < limit), limit].map(point);
      return [
        svg("path", { class: `area ${kind}`, d: `${polyline([[met[0][0], floor], ...met, [x(limit), floor]])}Z` }),
        svg("path", { class: kind, d: polyline(costs.map(point)) }),
      ];
    });
    picture.replaceChildren(
      ...axes({ x, xTicks: seen.some((g) => g.chance) ? ticks(low, high, 6) : [], yTicks: [], xLabel: `${app.scene.cost}; the shaded area is the chance`, yLabel: "density", width, height, em }),
      ...curves,
      svg("path", { class: "limit", d: `M${x(limit)} 0V${floor}M${em} ${floor}H${width - em}` }),
    );
  });
  return {
    body: [html("p", { class: "aside" }, app.scene.meaning), key, chart.box],
    update() {
      const items = shown().map(([kind, tree]) => keyItem(kind, `${kind} tree: `, html("b", {}, tree.chance)));
      patch(key, ...(items.length ? items : ["There is no spanning tree yet."]));
      chart.redraw();
    },
  };
}

function landscapePanel(app) {
  const TRAIL = 12;
  const land = app.scene.landscape;
  const note = html("p", { class: "aside" });
  const [visited, trail, here] = [svg("path", { class: "visited" }), svg("path", { class: "trail" }), svg("circle", { class: "here" })];
  // The moving parts have a picture of their own, so that the thousands of dots are painted once.
  const overlay = svg("svg", { class: "overlay", "aria-hidden": "true" }, visited, trail, here);
  let place = null;
  const dots = (ranks) => ranks.map((rank) => `${polyline([place(rank)])}h0`).join("");
  const chart = surface("Every spanning tree, under the local optimum it climbs to", (picture, width, height, em) => {
    const [low, high] = extent(land.up);
    const [x, y] = [scale(0, 1, 4.7 * em, width), scale(low, high, height - 1.6 * em, em)];
    place = (rank) => [x(land.across[rank]), y(land.up[rank])];
    const mark = (rank) => svg("text", { class: rank ? "summit" : "summit top", x: place(rank)[0], y: place(rank)[1] }, rank ? "▲" : "★");
    picture.replaceChildren(
      ...axes({ x, y, xTicks: [], yTicks: ticks(low, high, height / (2.6 * em)), xLabel: `${width > 36 * em ? "one hill for each basin · " : ""}▲ local optimum · ★ best tree · ○ you`, yLabel: app.scene.objective, width, height, em }),
      ...[0, 1].map((parity) => svg("path", { class: `basin basin-${parity}`, d: dots([...land.up.keys()].filter((rank) => land.basin[rank] % 2 === parity)) })),
      ...land.optima.map(mark),
    );
    update();
  });
  chart.box.append(overlay);

  function update() {
    const path = app.run.frames.slice(0, app.position + 1).filter((frame) => isVisit(app, frame))
      .map((frame) => app.run.graphs[frame.current.graph].rank).filter((rank, i, all) => rank !== all[i - 1]);
    const [rank, seen] = [path.at(-1), [...new Set(path)]];
    note.textContent = `Visited ${seen.length} of ${land.up.length.toLocaleString("en")} trees.` +
      (rank === undefined ? "" : ` The latest ranks ${(rank + 1).toLocaleString("en")}, in basin ${land.basin[rank] + 1} of ${land.optima.length}.`);
    if (!place) return;
    visited.setAttribute("d", dots(seen));
    trail.setAttribute("d", polyline(path.slice(-TRAIL).map(place)));
    fill(here, rank === undefined ? { r: 0 } : { r: 7, cx: place(rank)[0], cy: place(rank)[1] }, []);
  }

  return { body: [note, chart.box], update };
}
