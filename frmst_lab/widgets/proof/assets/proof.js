// The proof as a whole. Python has worked out and worded every step, so this only shows them.

const swatch = (text, ...marks) =>
  html("span", { class: "key-item" }, svg("svg", { viewBox: "-14 -7 28 14", "aria-hidden": "true" }, marks), text);
const lineSwatch = (name, text) => swatch(text, svg("path", { class: name, d: "M-12 0H12" }));
const remarkLines = (frame) => frame.remarks.map(([label, text]) => html("p", {}, html("b", {}, label), html("span", {}, text)));

function mount(host, { scene, boxes, frames }) {
  const end = frames.length - 1;
  let position = 0;
  const root = html("div", {
    class: "frmst-widget frmst-proof", tabindex: 0, role: "group", "aria-label": `The proof for ${scene.title}`,
    "data-lm-suppress-shortcuts": "true", onkeydown: onKey,
  });
  const network = networkView(scene, null, ["erased", "met", "dropped"]);
  const [family, gap, range, share] = [subproblemTree(boxes, go), gapChart(frames), partBar("range"), partBar("share")];
  const [place, gapText, story] = [html("span", { class: "place" }), html("p"), html("div", { role: "status" })];
  const timeline = html("input", { type: "range", min: 0, max: end, "aria-label": "Timeline", oninput: () => go(Number(timeline.value)) });
  const backward = [button("First", () => go(0)), button("Back", () => go(position - 1))];
  const forward = [button("Next", () => go(position + 1)), button("Last", () => go(end))];
  // The longest story, unseen, holds the space open, so that the pictures stay put from step to step.
  const length = (frame) => frame.remarks.flat().join("").length + 100 * frame.remarks.length;
  const spacer = html("div", { class: "spacer" }, remarkLines(frames.reduce((a, b) => (length(b) > length(a) ? b : a))));

  const mapKey = html("div", { class: "key" },
    lineSwatch("added", "+ forced by branching"), lineSwatch("removed", "− ruled out by branching"),
    lineSwatch("tree", "forced by reduction"), lineSwatch("dropped", "ruled out by reduction"),
    lineSwatch("idle", "free"), lineSwatch("tabu", "? to be decided"), lineSwatch("met", "tree met"));
  const familyKey = html("div", { class: "key" }, html("span", {}, "Subproblems:"),
    ["open", "split", "closed"].map((state) => swatch(state, svg("g", { class: `subproblem ${state}` }, subproblemShape(state, 6)))),
    swatch("in hand", svg("circle", { class: "here", r: 5.5 })));
  const gapKey = html("div", { class: "key" }, lineSwatch("overall", "overall bound"), lineSwatch("best-z", "best z"),
    swatch("ceiling here", svg("path", { class: "ceiling", d: DIAMOND })));
  root.append(
    html("div", { class: "row controls" }, backward, forward, timeline, place),
    html("div", { class: "story" }, story, spacer),
    html("div", { class: "views" },
      html("div", { class: "view map" }, network.box, mapKey),
      html("div", { class: "view family" }, family.element, familyKey),
      html("div", { class: "view gap" }, gapText, gap.element, gapKey),
      range.element, share.element));

  function go(step) {
    const focused = document.activeElement;
    position = clamp(step, 0, end);
    const frame = frames[position];
    const { marks } = frame;
    root.dataset.step = timeline.value = position;
    place.textContent = `step ${position} of ${end}`;
    for (const control of backward) control.disabled = position === 0;
    for (const control of forward) control.disabled = position === end;
    // A disabled button would take the keyboard with it.
    if (root.contains(focused) && focused.disabled) root.focus({ preventScroll: true });
    story.replaceChildren(...remarkLines(frame));
    network.show({
      edges: marks.reduced_in, add: marks.branched_in, remove: marks.branched_out, tabu: marks.branching.map((edge) => [edge, "?"]),
      layers: { erased: [...marks.reduced_out, ...marks.branched_out], met: marks.met, dropped: marks.reduced_out },
    });
    family.show(position, frame);
    gap.show(position);
    gapText.textContent = frame.gapText;
    range.show(frame.rangeText, ...(frame.range?.map(scale(...frames[0].range, 0, 1)) ?? [0, 0]));
    share.show(frame.shareText, 0, frame.share);
  }

  function onKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const step = { ArrowRight: position + 1, ArrowLeft: position - 1, Home: 0, End: end }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    go(step);
  }

  keepKeysIn(root);
  host.append(root);
  go(0);
  return { root };
}

async function render({ model, el }) {
  mount(el, await unpack(model.get("_packed")));
}

export default { render };
