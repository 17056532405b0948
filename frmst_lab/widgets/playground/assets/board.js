// Working the map by pointer and by keyboard. network.js draws it.

const DIRECTIONS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const DRAG_PIXELS = 5;
const gapBetween = ([x1, y1], [x2, y2]) => Math.hypot(x2 - x1, y2 - y1);

function gapToSegment([x, y], [x1, y1], [x2, y2]) {
  const share = clamp(((x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / ((x2 - x1) ** 2 + (y2 - y1) ** 2 || 1), 0, 1);
  return gapBetween([x, y], [x1 + share * (x2 - x1), y1 + share * (y2 - y1)]);
}

// The place of the least gap below `most`, or null.
function nearest(gaps, most = Infinity) {
  const least = Math.min(...gaps);
  return least < most ? gaps.indexOf(least) : null;
}

function boardView(app) {
  const scene = { signs: app.setting.signs, frame: app.setting.frame, nodes: [], places: [], edges: [], kinds: [] };
  let [drawnFor, tabStop, drag, dragged] = [{}, 0, null, false];
  const network = networkView(scene, null, ["pointed", "selected", "joining"], {
    edge: (edge) => ({ role: app.editing ? "button" : "checkbox", "aria-label": linkLabel(edge), ...edgeState(edge) }),
    node: (node) => ({ "data-node": node, ...(app.editing && { role: "button", tabindex: 0, "aria-label": `Town ${scene.nodes[node]}` }), ...nodeState(node) }),
  });
  const { box } = network;
  const [targets, dots, pointed] = [".targets", ".dots", "path.pointed"].map((part) => box.querySelector(part));
  const linkLabel = (edge) => `${edgeName(scene, edge)}, ${scene.kinds[edge] ?? "link"}, average cost ${figure(app.model.draft.links[edge].mean)}`;
  const edgeState = (edge) => {
    const tabindex = edge === tabStop ? "0" : "-1";
    return app.editing ? { tabindex } : { tabindex, "aria-checked": String(app.edges.includes(edge)) };
  };
  const nodeState = (node) => ({
    class: app.model.draft.towns[node].key === app.selected.town ? "selected" : app.cutOff.includes(node) ? "cut-off" : "",
  });

  function pointOf(event) {
    const { left, top } = box.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  function placeAt([x, y]) {
    const { room, em, place } = network.layout();
    return place([clamp(x, em, room[0] - em), clamp(y, em, room[1] - em)]);
  }

  // What is nearest counts, and not what is on top, so that a finger can tell close links apart.
  function thingAt(event) {
    const [{ points, em }, point] = [network.layout(), pointOf(event)];
    const node = app.editing ? nearest(points.map((other) => gapBetween(point, other)), (points.length > 20 ? 0.6 : 1.3) * em) : null;
    if (node !== null) return { node, edge: null };
    const label = event.target.dataset.label ?? event.target.parentNode.dataset?.label;
    const gaps = scene.edges.map(([u, v]) => gapToSegment(point, points[u], points[v]));
    return { node, edge: label === undefined ? nearest(gaps, (app.editing ? 0.9 : 1.6) * em) : +label };
  }

  function thingOf(element) {
    const { node, edge } = element.dataset;
    return { node: node === undefined ? null : +node, edge: edge === undefined ? null : +edge };
  }

  function point(edge) {
    pointed.setAttribute("d", edge === null ? "" : edgePath(scene, network.layout().points, [edge]));
    app.point(edge);
  }

  function pick({ node, edge }) {
    if (edge !== null) tabStop = edge;
    if (node !== null) app.editor.pickTown(node);
    else if (edge !== null && app.editing) app.editor.pickLink(edge);
    else if (edge !== null) app.toggle(edge);
  }

  const moved = (node, to) => withTown(app.model.draft, app.model.draft.towns[node].key, { place: placeAt(to) });

  box.addEventListener("click", (event) => {
    if (dragged) return;
    const thing = event.detail ? thingAt(event) : thingOf(event.target); // a screen reader's click has no place
    if (thing.node !== null || thing.edge !== null) pick(thing);
    else if (app.editing && event.detail) app.editor.addTown(placeAt(pointOf(event)));
  });
  box.addEventListener("pointerdown", (event) => {
    const { node } = thingAt(event);
    [drag, dragged] = [node === null || event.button ? null : { node, from: pointOf(event) }, false];
  });
  box.addEventListener("pointermove", (event) => {
    if (drag && event.buttons && (dragged || gapBetween(drag.from, pointOf(event)) > DRAG_PIXELS)) {
      box.setPointerCapture(event.pointerId);
      app.commit({ draft: moved(drag.node, pointOf(event)) }, { sameUndoStep: dragged });
      dragged = true;
    } else if (event.pointerType === "mouse") {
      const { node, edge } = thingAt(event);
      box.style.cursor = node !== null ? "grab" : edge !== null ? "pointer" : "";
      point(edge);
    }
  });
  box.addEventListener("pointerup", () => setTimeout(() => (dragged = false)));
  // A finger on a town drags it. Anywhere else it scrolls the page.
  box.addEventListener("touchmove", (event) => drag && event.preventDefault(), { passive: false });
  box.addEventListener("pointerleave", () => point(null));
  targets.addEventListener("focusin", (event) => app.point(+event.target.dataset.edge));
  targets.addEventListener("focusout", () => app.point(null));

  function focusLink(edge) {
    if (edge === null || !targets.children[edge]) return;
    targets.children[tabStop]?.setAttribute("tabindex", -1);
    tabStop = edge;
    targets.children[edge].setAttribute("tabindex", 0);
    targets.children[edge].focus({ preventScroll: true });
  }

  function linkTowards(edge, [dx, dy]) {
    const [x, y] = network.along(edge, 0.5);
    return nearest(scene.edges.map((_, other) => {
      const [u, v] = network.along(other, 0.5);
      const [ahead, aside] = [(u - x) * dx + (v - y) * dy, Math.abs((u - x) * dy - (v - y) * dx)];
      // Links that cross at their middles follow each other in the order of the list.
      if (Math.hypot(ahead, aside) < 1) return (other - edge) * (dx + dy) > 0 ? Math.abs(other - edge) / 1e3 : Infinity;
      return ahead > 0.5 ? ahead + 2 * aside : Infinity;
    }));
  }

  // Says whether the key meant anything here.
  function onKey({ key, target }) {
    const [thing, direction] = [thingOf(target), DIRECTIONS[key]];
    const { node, edge } = thing;
    if (direction && node !== null) {
      const { points, em } = network.layout();
      app.commit({ draft: moved(node, points[node].map((value, axis) => value + em * direction[axis])) });
    } else if (direction) focusLink(edge === null ? tabStop : linkTowards(edge, direction));
    else if (key === "Home" || key === "End") focusLink(key === "Home" ? 0 : scene.edges.length - 1);
    else if (key === "Enter" || key === " ") pick(thing);
    else if (app.editing && (key === "Delete" || key === "Backspace")) app.editor.remove(thing);
    else return false;
    return true;
  }

  // The middle of the widest gap, for a town added without a pointer.
  function freePlace() {
    const { points, room } = network.layout();
    const shares = [0.3, 0.7, 0.5, 0.12, 0.88];
    const spots = shares.flatMap((y) => shares.map((x) => [x * room[0], y * room[1]]));
    return placeAt(spots[nearest(spots.map((spot) => -Math.min(room[1] / 2.6, ...points.map((other) => gapBetween(spot, other)))))]);
  }

  function show(state) {
    const { model, editing } = app;
    if (drawnFor.model !== model || drawnFor.editing !== editing) {
      Object.assign(scene, { nodes: model.nodes, places: model.places, edges: model.edges, kinds: model.kinds });
      [drawnFor, tabStop] = [{ model, editing }, clamp(tabStop, 0, Math.max(model.edges.length - 1, 0))];
      return network.refresh(state);
    }
    network.show(state);
    [...targets.children].forEach((link, edge) => setAttributes(link, edgeState(edge)));
    [...dots.children].forEach((dot, node) => setAttributes(dot, nodeState(node)));
  }

  return { box, show, onKey, freePlace };
}
