// A file button. Each piece is sent once Python has answered the one before.
const PIECE = 2_000_000;

function render({ model, el }) {
  const button = el.appendChild(document.createElement("button"));
  button.className = "jupyter-button";
  const input = el.appendChild(document.createElement("input"));
  Object.assign(input, { type: "file", accept: model.get("accept"), hidden: true });
  el.classList.add("course-upload");
  const label = (words = `↑ ${model.get("description")}`) => (button.textContent = words);
  let answered = () => {};

  function send(file, start, buffers) {
    model.send({ name: file.name, size: file.size, start }, undefined, buffers);
    return new Promise((resolve) => (answered = resolve));
  }

  async function transfer(file) {
    if (!file.size || file.size > model.get("most")) return send(file, 0, []);
    for (let start = 0; start < file.size; start += PIECE) {
      label(`${Math.round((100 * start) / file.size)}%`);
      await send(file, start, [await file.slice(start, start + PIECE).arrayBuffer()]);
    }
  }

  button.onclick = () => input.click();
  input.onchange = async () => {
    if (!input.files.length) return;
    button.disabled = true;
    await transfer(input.files[0]).then(() => label(), () => label("Unreadable"));
    input.value = "";
    button.disabled = false;
  };
  model.on("msg:custom", () => answered());
  label();
}

export default { render };
