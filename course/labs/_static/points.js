// Handles over a panel. They edit the model's `handles`; Python draws what they stand for.
const SNAP_PIXELS = 4;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const tidy = (value) => Number(value.toFixed(9));

function render({ model, el }) {
  const panel = el.appendChild(document.createElement("div"));
  panel.className = "course-panel";

  function move(index, x, y) {
    const [left, right, bottom, top] = model.get("view").limits;
    const handles = model.get("handles").map((handle) => [...handle]);
    const handle = handles[index];
    if (handle[2].includes("x")) handle[0] = clamp(x, left, right);
    if (handle[2].includes("y")) handle[1] = clamp(y, bottom, top);
    // The widget manager keeps only the newest change while the kernel is busy.
    model.set("handles", handles);
    model.save_changes();
  }

  function drag(event, index, sign) {
    const [left, right, bottom, top] = model.get("view").limits;
    const box = panel.getBoundingClientRect();
    let x = left + ((event.clientX - box.left) / box.width) * (right - left);
    let y = top - ((event.clientY - box.top) / box.height) * (top - bottom);
    if (model.get("is_plane")) {
      const near = (SNAP_PIXELS * (right - left)) / box.width;
      if (Math.abs(y) < near || model.get("handles")[index][2] === "x") y = 0;
      const radius = Math.hypot(x, y);
      if (Math.abs(radius - 1) < near) [x, y] = [x / radius, y / radius];
      if (radius < near) [x, y] = [0, 0];
    }
    move(index, x, sign * y);
  }

  function press(event, index) {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    event.stopPropagation();
    const [x, y] = model.get("handles")[index];
    const step = model.get("step") * (event.shiftKey ? 5 : 1);
    move(index, tidy(x + step * arrow[0]), tidy(y + step * arrow[1]));
  }

  // Two elements stand for each entry: the point, and its conjugate where it has one.
  function addHandle(count) {
    const [index, sign] = [count >> 1, count % 2 ? -1 : 1];
    const handle = panel.appendChild(document.createElement("div"));
    handle.className = sign > 0 ? "course-handle" : "course-handle course-conjugate";
    handle.dataset.lmSuppressShortcuts = "true";
    handle.title = "Drag, or click and use the arrow keys";
    handle.tabIndex = sign > 0 ? 0 : -1;
    handle.setAttribute("role", "application");
    handle.onmousedown = (event) => event.stopPropagation();
    handle.onpointerdown = (event) => {
      event.preventDefault();
      handle.setPointerCapture(event.pointerId);
      panel.children[2 * index].focus({ preventScroll: true });
    };
    handle.onpointermove = (event) => {
      if (handle.hasPointerCapture(event.pointerId)) drag(event, index, sign);
    };
    handle.onkeydown = (event) => press(event, index);
  }

  function show() {
    const { box, limits } = model.get("view");
    const handles = model.get("handles");
    panel.hidden = !box;
    if (!box) return;
    const [left, right, bottom, top] = limits;
    ["left", "bottom", "width", "height"].forEach((side, i) => {
      panel.style[side] = `${100 * box[i]}%`;
    });
    while (panel.children.length > 2 * handles.length) panel.lastChild.remove();
    while (panel.children.length < 2 * handles.length) addHandle(panel.children.length);
    [...panel.children].forEach((handle, count) => {
      const [x, upper, directions] = handles[count >> 1];
      const y = count % 2 ? -upper : upper;
      handle.hidden = count % 2 === 1 && !(model.get("is_plane") && directions === "xy");
      handle.style.left = `${(100 * (x - left)) / (right - left)}%`;
      handle.style.top = `${(100 * (top - y)) / (top - bottom)}%`;
      const place = `${x.toFixed(2)}, ${y.toFixed(2)}`;
      handle.ariaLabel = `${model.get("description")} ${(count >> 1) + 1} at ${place}`;
    });
  }

  model.on("change:handles", show);
  model.on("change:view", show);
  show();
}

export default { render };
