// Setting Python's mathematics and drawing its marks. Nothing is worked out here.

const TAGS = ["i", "b", "sub", "sup"];

const naming = (thing, things) => (things[thing] ? { "data-thing": thing, "data-colour": things[thing].colour } : {});

function typeset(parts, things, reachable = false) {
  return parts.map((part) => {
    if (typeof part === "string") return part;
    const inner = typeset(part.parts, things, reachable);
    if (TAGS.includes(part.name)) return html(part.name, {}, inner);
    if (things[part.name]) {
      return html("span", { class: "term", tabindex: reachable ? 0 : -1, ...naming(part.name, things) }, inner);
    }
    // A screen reader cannot see a fraction's rule.
    const spoken = part.name === "bottom" && html("span", { class: "spoken" }, " over ");
    return html("span", { class: part.name }, spoken, inner);
  });
}

// The drawing stretches to fill its box. Labels lie over it as HTML, so that they keep their size on a phone.
function drawLayers(box, lines, things) {
  const [paths, labels] = [[], []];
  const { depth } = lines.at(-1);
  lines.forEach((line, place) => {
    const latest = place === lines.length - 1;
    for (const mark of line.marks) {
      const age = latest ? (place ? "fresh" : "given") : mark.passing ? "passed" : "earlier";
      const named = naming(mark.thing, things);
      if (mark.points) {
        paths.push(svg("path", { class: `${mark.style} ${age}`, d: polyline(mark.points), ...named }));
      } else {
        const style = `left:${mark.point[0]}%;top:${(100 * mark.point[1]) / depth}%`;
        labels.push(html("span", { class: `label ${mark.side} ${age}`, style, ...named }, typeset(mark.parts, things)));
      }
    }
  });
  box.replaceChildren(svg("svg", { viewBox: `0 0 100 ${depth}`, preserveAspectRatio: "none" }, paths), ...labels);
  keepLabelsIn(box);
}

function keepLabelsIn(box) {
  const labels = [...box.querySelectorAll(".label")];
  for (const label of labels) label.style.marginLeft = "";
  const walls = box.getBoundingClientRect();
  const places = labels.map((label) => label.getBoundingClientRect());
  places.forEach(({ left, right }, i) => {
    labels[i].style.marginLeft = `${Math.max(0, walls.left - left) + Math.min(0, walls.right - right)}px`;
  });
}
