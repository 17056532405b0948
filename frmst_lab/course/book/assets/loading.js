// Loading by script and link elements, which a page on disk may use, unlike fetch and import.

const requested = new Map();

function once(address, request) {
  if (!requested.has(address)) {
    const arrival = new Promise(request);
    requested.set(address, arrival);
    arrival.catch(() => requested.delete(address)); // so that it can be tried again
  }
  return requested.get(address);
}

// The value that a script from media.py delivers.
const load = (src) =>
  once(src, (deliver, onerror) => document.head.append(Object.assign(html("script", { src, onerror }), { deliver })));
const loadStyles = (href) =>
  once(href, (onload, onerror) => document.head.append(html("link", { rel: "stylesheet", href, onload, onerror })));
const decode = (text) => unpack(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)));
