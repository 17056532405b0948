// A button that chooses a file. Python is told its name and size, and then asks for it piece by piece.

function render({ model, el }) {
  let chosen = null;
  const input = html("input", { type: "file", hidden: true });
  const choose = button(model.get("label"), () => input.click(), { class: "jupyter-widgets jupyter-button widget-button" });

  input.addEventListener("change", () => {
    const [file] = input.files;
    if (!file) return;
    chosen = { id: Math.random().toString(36), file };
    input.value = ""; // so that the same file can be chosen again once it is mended
    model.send({ kind: "chosen", id: chosen.id, name: file.name, size: file.size });
  });

  async function sendPiece({ id, start, stop }) {
    if (id !== chosen?.id) return; // asked of another view, or about an earlier file
    try {
      const piece = await chosen.file.slice(start, stop).arrayBuffer();
      model.send({ kind: "piece", id }, undefined, [piece]);
    } catch {
      model.send({ kind: "unreadable", id });
    }
  }

  model.on("msg:custom", sendPiece);
  el.append(choose, input);
  return () => model.off("msg:custom", sendPiece);
}

export default { render };
