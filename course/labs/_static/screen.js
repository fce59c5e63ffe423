// Tells Python how dense the screen is, and looks after arrow keys: they stride along a
// "course-fine" slider, whose own steps are too small to see, and work a menu, where JupyterLab
// would take them to move between cells.
const STRIDES = { ArrowRight: 25, ArrowUp: 25, ArrowLeft: -25, ArrowDown: -25 };

function render({ model, el }) {
  function report() {
    model.set("density", window.devicePixelRatio);
    model.save_changes();
  }
  function stride(event) {
    if (!STRIDES[event.key] || !el.closest(".course-lab")?.contains(event.target)) return;
    if (event.target.tagName === "SELECT") event.stopPropagation();
    const slider = event.target.closest(".course-fine .noUi-target")?.noUiSlider;
    if (!slider) return;
    event.preventDefault();
    event.stopPropagation();
    slider.set(Number(slider.get()) + STRIDES[event.key] * slider.options.step);
  }
  const watcher = new ResizeObserver(report);
  watcher.observe(el);
  window.addEventListener("resize", report);
  window.addEventListener("keydown", stride, true);
  return () => {
    watcher.disconnect();
    window.removeEventListener("resize", report);
    window.removeEventListener("keydown", stride, true);
  };
}

export default { render };
