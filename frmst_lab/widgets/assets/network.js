// The map: edges, their badges, and node names.

const MOST_IDLE_EDGES = 500;
const edgeName = (scene, edge) => scene.edges[edge].map((node) => scene.nodes[node]).join("–");

function placeNodes(scene, width, height, marginX, marginY) {
  const [wide, high] = [0, 1].map((axis) => Math.max(...scene.places.map((place) => place[axis])));
  // One scale for both axes, or a correct tree would look wrong.
  const size = Math.min((width - 2 * marginX) / (wide || 1e-9), (height - 2 * marginY) / (high || 1e-9));
  return scene.places.map(([x, y]) => [width / 2 + (x - wide / 2) * size, height / 2 - (y - high / 2) * size]);
}

const edgePath = (scene, points, edges) =>
  [...edges].map((edge) => polyline(scene.edges[edge].map((node) => points[node]))).join("");

// The edges that lie on a cycle of this graph.
function cycleEdges(scene, edges) {
  const links = scene.nodes.map(() => []);
  for (const edge of edges) for (const node of scene.edges[edge]) links[node].push(edge);
  const other = (edge, node) => scene.edges[edge][0] + scene.edges[edge][1] - node;
  const [above, depth, extras] = [[], [], new Set()];
  links.forEach((_, root) => {
    if (depth[root] !== undefined) return;
    depth[root] = 0;
    const queue = [root];
    for (const node of queue) {
      for (const edge of links[node]) {
        const next = other(edge, node);
        if (depth[next] === undefined) {
          [depth[next], above[next]] = [depth[node] + 1, edge];
          queue.push(next);
        } else if (edge !== above[node]) extras.add(edge);
      }
    }
  });
  const found = new Set(extras);
  for (const extra of extras) {
    let [u, v] = scene.edges[extra];
    while (u !== v) {
      if (depth[u] < depth[v]) [u, v] = [v, u];
      found.add(above[u]);
      u = other(above[u], u);
    }
  }
  return found;
}

function thumbnail(scene, edges, caption, marked = false) {
  const points = placeNodes(scene, 72, 56, 3, 3);
  const drawing = svg("svg", { viewBox: "0 0 72 56", role: "img", "aria-label": `Tree ${caption}` },
    svg("path", { d: edgePath(scene, points, edges) }));
  return html("figure", { class: marked ? "thumb marked" : "thumb" }, drawing, html("figcaption", {}, caption));
}

// ownLayers names further layers, which the widget styles as path.NAME and fills through state.layers.
function networkView(scene, onPick, ownLayers = []) {
  const LAYERS = ["residence", "idle", "cycle", ...ownLayers, "tabu", "tree", "added", "removed"];
  const layers = Object.fromEntries(LAYERS.map((name) => [name, svg(name === "residence" ? "g" : "path", { class: name })]));
  const [targets, dots, names, badges] = ["targets", "dots", "names", "badges"].map((name) => svg("g", { class: name }));
  const crowded = scene.nodes.length > 20;
  let [points, shown, room, em] = [null, null, null, 13];

  const { box } = surface("The network", (picture, width, height, fontSize) => {
    [points, room, em] = [placeNodes(scene, width, height, 3.4 * fontSize, 1.5 * fontSize), [width, height], fontSize];
    const all = scene.edges.length <= MOST_IDLE_EDGES ? [...scene.edges.keys()] : [];
    layers.idle.setAttribute("d", edgePath(scene, points, all));
    targets.replaceChildren(...all.map((edge) =>
      svg("path", { d: edgePath(scene, points, [edge]), "data-edge": edge, onclick: () => onPick(edge) },
        svg("title", {}, edgeName(scene, edge)))));
    dots.replaceChildren(...points.map(([cx, cy], node) =>
      svg("circle", { cx, cy, r: em * (crowded ? 0.22 : 0.36) }, svg("title", {}, scene.nodes[node]))));
    picture.replaceChildren(...Object.values(layers), targets, dots, names, badges);
    if (shown) show(shown);
  });
  box.classList.add("network");
  box.classList.toggle("crowded", crowded);

  // Names of the nodes in the move come first; on a crowded map the others show only where they hide nothing.
  function drawNames(involved, taken, edges) {
    const inked = edges.flatMap((edge) => {
      const [[x1, y1], [x2, y2]] = scene.edges[edge].map((node) => points[node]);
      return [0, 0.1, 0.25, 0.5, 0.75, 0.9, 1].map((t) => [x1 + t * (x2 - x1), y1 + t * (y2 - y1)]);
    });
    const size = em * (crowded ? 0.8 : 0.95);
    const order = new Set([...involved, ...(scene.nodes.length <= 120 ? scene.nodes.keys() : [])]);
    const labels = [];
    for (const node of order) {
      const [x, y] = points[node];
      const half = [...scene.nodes[node]].reduce((sum, letter) => sum + (letter > "\u2e7f" ? 0.52 : 0.29), 0.1) * size;
      const [side, gap] = [y < room[1] / 2 ? -1 : 1, half + 0.55 * size];
      const spots = [[x, y + side * size], [x, y - side * size], [x + gap, y], [x - gap, y]]
        .map(([u, v]) => [clamp(u, half, room[0] - half), v]);
      const clear = ([u, v]) => taken.every(([a, b, w]) => Math.abs(u - a) > half + w || Math.abs(v - b) > size);
      const offEdges = ([u, v]) => inked.every(([a, b]) => Math.abs(u - a) > half || Math.abs(v - b) > 0.55 * size);
      const free = spots.find((spot) => clear(spot) && offEdges(spot)) ?? (crowded && !involved.includes(node) ? null : spots.find(clear));
      const spot = free ?? (involved.includes(node) || !crowded ? spots[0] : null);
      if (!spot) continue;
      taken.push([...spot, half]);
      labels.push(svg("text", { x: spot[0], y: spot[1], "font-size": size, class: involved.includes(node) && "moving" }, scene.nodes[node]));
    }
    patch(names, ...labels);
  }

  // state: edges, cycle, add and remove (an edge, a list of them or null), tabu as [edge, iterations left],
  // residence shares or null, and layers. Only edges is needed.
  function show(state) {
    shown = state;
    if (!points) return;
    const [added, removed] = [state.add, state.remove].map((edges) => [edges ?? []].flat());
    const moved = [...added, ...removed];
    const waiting = (state.tabu ?? []).filter(([edge]) => !moved.includes(edge));
    const drawn = {
      tree: state.edges.filter((edge) => !removed.includes(edge)),
      added,
      removed,
      tabu: waiting.map(([edge]) => edge),
      cycle: state.cycle ?? [],
      ...Object.fromEntries(ownLayers.map((name) => [name, state.layers?.[name] ?? []])),
    };
    for (const [name, edges] of Object.entries(drawn)) {
      layers[name].setAttribute("d", edgePath(scene, points, edges));
      layers[name].dataset.edges = [...edges].join(" ");
    }
    patch(layers.residence, ...(state.residence ?? []).flatMap((share, edge) => share ? [
      svg("path", { d: edgePath(scene, points, [edge]), "stroke-width": share * em * (crowded ? 0.8 : 1.5), "data-edge": edge, "data-share": share }),
    ] : []));
    const marks = [
      ...(crowded ? [] : waiting.map(([edge, left]) => [edge, left, "tabu"])),
      ...moved.map((edge) => (added.includes(edge) ? [edge, "+", "added"] : [edge, "−", "removed"])),
    ];
    const taken = [];
    patch(badges, ...marks.map(([edge, text, kind]) => {
      const [[x1, y1], [x2, y2]] = scene.edges[edge].map((node) => points[node]);
      const [x, y, r] = [(x1 + x2) / 2, (y1 + y2) / 2, em * (crowded ? 0.45 : 0.66)];
      taken.push([x, y, r]);
      return svg("g", { class: `badge ${kind}`, transform: `translate(${x} ${y})` }, svg("circle", { r }), svg("text", {}, String(text)));
    }));
    drawNames(moved.flatMap((edge) => scene.edges[edge]), taken, [...drawn.tree, ...drawn.tabu, ...moved]);
  }

  return { box, show };
}
