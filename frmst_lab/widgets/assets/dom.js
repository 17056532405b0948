// Building elements. Every string goes in as text, so no node's name can become markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== null && value !== undefined && value !== false) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter((child) => child !== null && child !== undefined && child !== false));
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const button = (text, onclick, attributes = {}) => html("button", { type: "button", onclick, ...attributes }, text);
const option = (value, text) => html("option", { value }, text);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const polyline = (points) => points.map(([x, y], i) => `${i ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");

// Setting an attribute to the value it has would still have the browser paint again.
function setAttributes(element, attributes) {
  for (const name in attributes) if (element.getAttribute(name) !== String(attributes[name])) element.setAttribute(name, attributes[name]);
}

const NO_SHORTCUTS = "data-lm-suppress-shortcuts";

// Keeps Jupyter's shortcuts out of a widget. Notebook 7 takes keys before the widget sees them, and its rules match
// whatever has the focus, so marking the root alone is not enough.
function keepKeysIn(root) {
  root.addEventListener("focusin", (event) => event.target.setAttribute(NO_SHORTCUTS, "true"));
  root.addEventListener("keydown", (event) => event.stopPropagation());
}

// Like replaceChildren, but it keeps the elements that are there, which spares the browser most of its work.
// It does not carry listeners over, so it is only for content that has none.
function patch(parent, ...children) {
  const old = [...parent.childNodes];
  children.forEach((child, i) => {
    const [was, now] = [old[i], typeof child === "string" ? new Text(child) : child];
    if (!was) return parent.append(now);
    if (was.nodeName !== now.nodeName) return was.replaceWith(now);
    if (was.isEqualNode(now)) return;
    if (was instanceof Text) return void (was.data = now.data);
    for (const name of was.getAttributeNames()) if (!now.hasAttribute(name) && name !== NO_SHORTCUTS) was.removeAttribute(name);
    for (const { name, value } of now.attributes) if (was.getAttribute(name) !== value) was.setAttribute(name, value);
    patch(was, ...now.childNodes);
  });
  for (const extra of old.slice(children.length)) extra.remove();
}

function scale(low, high, from, to) {
  const span = high - low || 1;
  return (value) => from + ((value - low) / span) * (to - from);
}

function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low < high ? [low, high] : low === high ? [low - 0.5, high + 0.5] : [0, 1];
}

function ticks(low, high, wanted) {
  const rough = (high - low) / wanted;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const gap = unit * [1, 2, 5, 10].find((multiple) => multiple * unit >= rough);
  const found = [];
  for (let n = Math.ceil(low / gap); n * gap <= high && found.length < 20; n++) found.push(+(n * gap).toPrecision(10));
  return found;
}

// A drawing area that is drawn again, at its true size in pixels, whenever that size changes.
function surface(label, draw) {
  const picture = svg("svg", { role: "img", "aria-label": label });
  const box = html("div", { class: "surface" }, picture);
  let size = null; // kept, since measuring makes the browser lay out the page there and then
  const redraw = () => {
    if (!size && box.clientWidth) size = [box.clientWidth, box.clientHeight, parseFloat(getComputedStyle(box).fontSize)];
    if (size) draw(picture, ...size);
  };
  new ResizeObserver(() => {
    size = null;
    redraw();
  }).observe(box);
  return { box, redraw };
}

async function unpack(bytes) {
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}
