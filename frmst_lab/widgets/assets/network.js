// The map: edges, their signs, labels and badges, and node names. describe_map in page.py makes its scene.

const MOST_IDLE_EDGES = 500;
const NO_LABELS = [];
const edgeName = (scene, edge) => scene.edges[edge].map((node) => scene.nodes[node]).join("–");

// Between places and pixels, with one scale for both axes, or a correct tree would look wrong.
function projection(places, width, height, marginX, marginY) {
  const [[left, right], [low, high]] = [0, 1].map((axis) => {
    const values = places.map((place) => place[axis]);
    return [Math.min(...values), Math.max(...values)];
  });
  const size = Math.min((width - 2 * marginX) / (right - left || 1e-99), (height - 2 * marginY) / (high - low || 1e-99));
  const [midX, midY] = [(left + right) / 2, (low + high) / 2];
  return {
    point: ([x, y]) => [width / 2 + (x - midX) * size, height / 2 - (y - midY) * size],
    place: ([x, y]) => [midX + (x - width / 2) / size, midY - (y - height / 2) / size],
  };
}

const placeNodes = (scene, ...room) => scene.places.map(projection(scene.places, ...room).point);

function routeSign(scene, kind, [x, y], size) {
  const { colour, strokes } = scene.signs[kind];
  const d = strokes.map((stroke) => polyline(stroke.map(([u, v]) => [x + u * size, y - v * size]))).join("");
  return svg("path", { class: "sign", d, style: `--route: ${colour}`, "data-kind": kind });
}

const edgePath = (scene, points, edges) =>
  [...edges].map((edge) => polyline(scene.edges[edge].map((node) => points[node]))).join("");

// A spanning forest of this graph: the extra edges that it leaves out, and its path between the ends of any edge.
function rootedForest(scene, edges) {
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
  function path(edge) {
    const found = [];
    let [u, v] = scene.edges[edge];
    while (u !== v) {
      if (depth[u] < depth[v]) [u, v] = [v, u];
      found.push(above[u]);
      u = other(above[u], u);
    }
    return found;
  }
  return { extras, path };
}

// The edges that lie on a cycle of this graph.
function cycleEdges(scene, edges) {
  const { extras, path } = rootedForest(scene, edges);
  return new Set([...extras, ...[...extras].flatMap(path)]);
}

function thumbnail(scene, edges, caption, marked = false) {
  const points = placeNodes(scene, 72, 56, 3, 3);
  const drawing = svg("svg", { viewBox: "0 0 72 56", role: "img", "aria-label": `Tree ${caption}` },
    svg("path", { d: edgePath(scene, points, edges) }));
  return html("figure", { class: marked ? "thumb marked" : "thumb" }, drawing, html("figcaption", {}, caption));
}

// ownLayers names further layers, which the widget styles as path.NAME and fills through state.layers.
// A widget that works the map itself gives handles: { edge(i), node(i) }, the attributes that make each a control.
// It may then alter the scene and call refresh(state), and give the scene a frame: further places to keep in view.
function networkView(scene, onPick, ownLayers = [], handles = null) {
  const LAYERS = ["residence", "idle", "cycle", ...ownLayers, "tabu", "tree", "added", "removed"];
  const layers = Object.fromEntries(LAYERS.map((name) => [name, svg(name === "residence" ? "g" : "path", { class: name })]));
  const [targets, signs, dots, names, badges] = ["targets", "signs", "dots", "names", "badges"].map((name) => svg("g", { class: name }));
  const key = html("div", { class: "key route-key" });
  let [points, shown, room, view, crowded, em] = [null, null, null, null, false, 13];
  let [signsDrawnFor, signSpots] = [null, []];

  const { box } = surface("The network", (_, width, height, fontSize) => {
    drawKey();
    [room, em] = [[width, height - key.offsetHeight], fontSize];
    view = projection([...scene.places, ...(scene.frame ?? [])], ...room, Math.min(3.4 * em, 0.08 * width), 1.6 * em);
    refresh();
  });
  const picture = box.firstChild;
  picture.append(...Object.values(layers), targets, signs, names, badges, dots);
  if (handles) picture.setAttribute("role", "group");
  if (onPick) targets.addEventListener("click", (event) => onPick(+event.target.dataset.edge));
  box.append(key);
  box.classList.add("network");

  function drawKey() {
    const kinds = Object.keys(scene.signs ?? {}).filter((kind) => scene.kinds.includes(kind));
    patch(key, ...kinds.map((kind) => html("span", { class: "key-item" },
      svg("svg", { viewBox: "-8 -8 16 16", "aria-hidden": "true" }, routeSign(scene, kind, [0, 0], 8)), kind)));
  }

  function refresh(state = shown) {
    shown = state;
    if (!view) return;
    [points, crowded, signsDrawnFor] = [scene.places.map(view.point), scene.nodes.length > 20, null];
    box.classList.toggle("crowded", crowded);
    const all = scene.edges.length <= MOST_IDLE_EDGES ? [...scene.edges.keys()] : [];
    layers.idle.setAttribute("d", edgePath(scene, points, all));
    patch(targets, ...all.map((edge) =>
      svg("path", { d: edgePath(scene, points, [edge]), "data-edge": edge, ...handles?.edge(edge) }, svg("title", {}, edgeName(scene, edge)))));
    patch(dots, ...points.map(([cx, cy], node) =>
      svg("circle", { cx, cy, r: dotRadius(), ...handles?.node(node) }, svg("title", {}, scene.nodes[node]))));
    drawKey();
    if (shown) show(shown);
  }

  const dotRadius = () => em * (crowded ? 0.22 : 0.36);
  const textHalf = (text, size) => [...text].reduce((sum, letter) => sum + (letter > "\u2e7f" ? 0.52 : 0.29), 0.1) * size;
  // A patch of the map is [x, y, half its width, half its height].
  const overlaps = ([x, y, w, h], taken) => taken.some((other) => Math.abs(x - other[0]) < w + other[2] && Math.abs(y - other[1]) < h + other[3]);
  const dotPatches = () => points.map((point) => [...point, dotRadius(), dotRadius()]);

  function along(edge, share) {
    const from = points[scene.edges[edge][0]];
    const to = points[scene.edges[edge][1]];
    return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
  }

  // Signs and labels lie on top of their edges, so that no layer hides them. One with no room is left out.
  function drawSigns(labels) {
    const [taken, marks] = [dotPatches(), []];
    for (const edge of scene.edges.keys()) {
      const [kind, text] = [scene.kinds?.[edge], labels[edge] ?? ""];
      if (!kind && !text) continue;
      const high = 0.68 * em;
      const wide = text ? textHalf(text, 0.85 * em) + (kind ? 0.9 : 0.3) * em : high;
      const shares = text ? [0.5, 0.38, 0.62, 0.27, 0.73] : [0.27, 0.73, 0.38, 0.62];
      const spot = shares.map((share) => [...along(edge, share), wide, high]).find((other) => !overlaps(other, taken));
      if (!spot) continue;
      const [x, y] = spot;
      taken.push(spot);
      marks.push(svg("g", { class: text ? "labelled" : "bare", "data-label": edge },
        svg("rect", { x: x - wide, y: y - high, width: 2 * wide, height: 2 * high, rx: high }),
        kind && routeSign(scene, kind, [text ? x - wide + 0.8 * em : x, y], 0.52 * em),
        text ? svg("text", { x: kind ? x + 0.58 * em : x, y }, text) : null));
    }
    patch(signs, ...marks);
    [signsDrawnFor, signSpots] = [labels, taken];
  }

  // The middle of the edge if that is free; else further along it, or beside it.
  function badgeSpot(edge, r, taken) {
    const [x, y] = along(edge, 0.5);
    const beside = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, 1], [-1, -1], [1, -1], [-1, 1]].map(([u, v]) => [x + 1.7 * r * u, y + 1.7 * r * v]);
    const spots = [...[0.5, 0.6, 0.8, 0.2].map((share) => along(edge, share)), ...beside];
    return spots.find((spot) => !overlaps([...spot, r, r], taken)) ?? [x, y];
  }

  // Names of the nodes in the move come first; on a crowded map the others show only where they hide nothing.
  function drawNames(involved, taken, edges) {
    // A small map keeps clear of every edge, so that its names stay put when the tree changes.
    const avoided = crowded || scene.edges.length > 60 ? edges : [...scene.edges.keys()];
    const inked = avoided.flatMap((edge) => [0.05, 0.1, 0.17, 0.25, 0.5, 0.75, 0.83, 0.9, 0.95].map((share) => along(edge, share)));
    const size = em * (crowded ? 0.8 : 0.95);
    const order = new Set([...involved, ...(scene.nodes.length <= 120 ? scene.nodes.keys() : [])]);
    const labels = [];
    for (const node of order) {
      const [x, y] = points[node];
      const half = textHalf(scene.nodes[node], size);
      const [side, gap] = [y < room[1] / 2 ? -1 : 1, half + 0.55 * size];
      const corners = crowded ? [] : [[1, 1], [-1, 1], [1, -1], [-1, -1]].map(([u, v]) => [x + u * (half + 0.3 * size), y + v * size]);
      const spots = [[x, y + side * size], [x, y - side * size], [x + gap, y], [x - gap, y], ...corners]
        .map(([u, v]) => [clamp(u, half, room[0] - half), v]);
      const near = inked.filter((ink) => Math.abs(ink[1] - y) < 1.6 * size && Math.abs(ink[0] - x) < gap + half);
      const inkUnder = ([u, v]) => near.filter((ink) => Math.abs(u - ink[0]) < half && Math.abs(v - ink[1]) < 0.55 * size).length;
      const covered = spots.map((spot) => (overlaps([...spot, half, 0.55 * size], taken) ? Infinity : inkUnder(spot)));
      const least = Math.min(...covered);
      const spot = least && crowded && !involved.includes(node) ? null : spots[covered.indexOf(least)];
      if (!spot) continue;
      taken.push([...spot, half, 0.5 * size]);
      labels.push(svg("text", { x: spot[0], y: spot[1], "font-size": size, class: involved.includes(node) && "moving" }, scene.nodes[node]));
    }
    patch(names, ...labels);
  }

  // state: edges, cycle, add and remove (an edge, a list of them or null), tabu as [edge, iterations left],
  // residence shares or null, layers, and labels (a text for each edge). Only edges is needed.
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
      setAttributes(layers[name], { d: edgePath(scene, points, edges), "data-edges": [...edges].join(" ") });
    }
    patch(layers.residence, ...(state.residence ?? []).flatMap((share, edge) => share ? [
      svg("path", { d: edgePath(scene, points, [edge]), "stroke-width": share * em * (crowded ? 0.8 : 1.5), "data-edge": edge, "data-share": share }),
    ] : []));
    const marks = [
      ...(crowded ? [] : waiting.map(([edge, left]) => [edge, left, "tabu"])),
      ...moved.map((edge) => (added.includes(edge) ? [edge, "+", "added"] : [edge, "−", "removed"])),
    ];
    if (signsDrawnFor !== (state.labels ?? NO_LABELS)) drawSigns(state.labels ?? NO_LABELS);
    for (const mark of signs.children) mark.classList.toggle("chosen", state.edges.includes(+mark.dataset.label));
    const taken = [...signSpots];
    patch(badges, ...marks.map(([edge, text, kind]) => {
      const r = em * (crowded ? 0.45 : 0.66);
      const [x, y] = badgeSpot(edge, r, taken);
      taken.push([x, y, r, r]);
      return svg("g", { class: `badge ${kind}`, transform: `translate(${x} ${y})` }, svg("circle", { r }), svg("text", {}, String(text)));
    }));
    drawNames(moved.flatMap((edge) => scene.edges[edge]), taken, [...drawn.tree, ...drawn.tabu, ...moved]);
  }

  return { box, show, refresh, along, layout: () => ({ points, room, em, place: view.place }) };
}
