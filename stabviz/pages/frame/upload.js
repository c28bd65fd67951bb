// The browser's side of upload.py: checks the size, then sends the file in pieces that any server accepts.
const PIECE = 4 * 2 ** 20;

function render({ model, el }) {
  const label = Object.assign(document.createElement("label"), { className: "sv-upload" });
  const input = Object.assign(document.createElement("input"), { type: "file" });
  label.append(`${model.get("label")} (up to ${model.get("limit") / 2 ** 20} MB)`, input);
  el.append(label);
  input.addEventListener("change", async () => {
    const file = input.files[0];
    if (!file) return;
    const about = { name: file.name, size: file.size };
    if (file.size > model.get("limit") || !file.size) model.send({ ...about, start: 0 });
    else {
      for (let start = 0; start < file.size; start += PIECE) {
        model.send({ ...about, start }, undefined, [await file.slice(start, start + PIECE).arrayBuffer()]);
      }
    }
    input.value = "";
  });
}

export default { render };
