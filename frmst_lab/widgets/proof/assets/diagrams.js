// The tree of subproblems, the closing gap, and a bar for a part of a whole.

function subproblemTree(boxes, go) {
  let [position, here] = [0, null];
  const [columns, rows] = ["across", "depth"].map((key) => Math.max(0, ...boxes.map((box) => box[key])) + 1);
  const { box: element, redraw } = surface("The tree of subproblems so far", (picture, width, height, em) => {
    const [wide, high] = [Math.min((width - 2 * em) / columns, 7 * em), Math.min((height - 0.6 * em) / rows, 4 * em)];
    const at = (box) => [width / 2 + (box.across - (columns - 1) / 2) * wide, 0.3 * em + (box.depth + 0.5) * high];
    const radius = clamp(0.42 * Math.min(wide, high), 1.5, 0.8 * em);
    const [lines, nodes] = [[], []];
    boxes.forEach((box, number) => {
      if (box.opened > position) return;
      const [x, y] = at(box);
      if (box.parent !== null) {
        const [parentX, parentY] = at(boxes[box.parent]);
        lines.push(svg("path", { class: "twig", d: polyline([[parentX, parentY], [x, y]]) }));
        const side = x < parentX ? -1 : 1;
        const stagger = wide < 5.5 * em ? side * 0.45 : 0; // or the labels of cousins would run together
        const place = { x: (x + parentX) / 2 + side * 0.5 * em, y: (y + parentY) / 2 - (0.15 + stagger) * em };
        if (wide > 3.5 * em && high > 2 * em) lines.push(svg("text", { ...place, "text-anchor": side < 0 ? "end" : "start" }, box.label));
      }
      const state = box.examined === null || box.examined > position ? "open" : box.split ? "split" : "closed";
      const onclick = () => box.examined !== null && go(box.examined);
      nodes.push(svg("g", { class: `subproblem ${state}`, transform: `translate(${x} ${y})`, "data-number": number, onclick },
        svg("title", {}, `Subproblem ${number}: ${state}`),
        number === here && svg("circle", { class: "here", r: radius + 0.35 * em }),
        subproblemShape(state, radius),
        radius > 0.55 * em && svg("text", {}, String(number))));
    });
    picture.replaceChildren(...lines, ...nodes);
  });
  return { element, show: (step, frame) => (([position, here] = [step, frame.here]), redraw()) };
}

const subproblemShape = (state, radius) => state === "closed"
  ? svg("rect", { class: "shape", x: -0.9 * radius, y: -0.9 * radius, width: 1.8 * radius, height: 1.8 * radius })
  : svg("circle", { class: "shape", r: radius });

function gapChart(frames) {
  let position = 0;
  const [low, high] = extent(frames.flatMap((frame) => [frame.best, frame.bound]));
  const [floor, roof] = [low - 0.25 * (high - low), high + 0.1 * (high - low)];
  const { box: element, redraw } = surface("The best z and the overall bound, step by step", (picture, width, height, em) => {
    const [left, bottom] = [3.6 * em, height - 1.4 * em];
    const [x, y] = [scale(0, frames.length - 1, left + 0.5 * em, width - em), scale(floor, roof, bottom, 0.4 * em)];
    const seen = frames.slice(0, position + 1);
    const stairs = (key) => polyline(seen.flatMap((frame, step) => frame[key] === null ? [] : [
      [x(step) - (step ? 0 : 0.5 * em), y(frame[key])], [step < position ? x(step + 1) : x(step) + 0.5 * em, y(frame[key])],
    ]));
    const { ceiling } = frames[position];
    // A ceiling beyond the scale becomes an arrowhead that points to it.
    const mark = ceiling < floor ? "M-6 -9h12l-6 9z" : ceiling > roof ? "M-6 9h12l-6 -9z" : DIAMOND;
    const steps = frames.length > 1 ? ticks(0, frames.length - 1, 5).filter(Number.isInteger) : [0];
    patch(picture,
      ...ticks(floor, roof, 4).flatMap((z) => [
        svg("path", { class: "rule", d: `M${left} ${y(z)}H${width}` }),
        svg("text", { x: left - 4, y: y(z) + 0.3 * em, "text-anchor": "end" }, String(z)),
      ]),
      svg("text", { x: 0, y: height - 3 }, "step"),
      ...steps.map((step) => svg("text", { x: x(step), y: height - 3, "text-anchor": "middle" }, String(step))),
      svg("path", { class: "best-z", d: stairs("best") }),
      svg("path", { class: "overall", d: stairs("bound") }),
      ...(ceiling === null ? [] : [svg("path", { class: "ceiling", d: mark, transform: `translate(${x(position)} ${y(clamp(ceiling, floor, roof))})` })]));
  });
  return { element, show: (step) => ((position = step), redraw()) };
}

const DIAMOND = "M0 -6l6 6l-6 6l-6 -6z";

function partBar(name) {
  const [caption, part] = [html("p"), html("div", { class: "part" })];
  const whole = html("div", { class: "whole" }, part);
  function show(text, from, to) {
    caption.textContent = text;
    whole.style.visibility = to === null ? "hidden" : "visible";
    Object.assign(part.style, { left: `${100 * from}%`, width: `${100 * (to - from)}%` });
  }
  return { element: html("div", { class: `bar ${name}` }, caption, whole), show };
}
