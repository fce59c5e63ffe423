// Tells Python how dense the screen is, gives the picture beside it its alt text, and lets arrow
// keys stride along a "course-fine" slider, whose own steps are too small to see.
const STRIDES = { ArrowRight: 25, ArrowUp: 25, ArrowLeft: -25, ArrowDown: -25 };

function render({ model, el }) {
  function report() {
    const picture = el.closest(".course-picture")?.querySelector("img");
    if (picture) picture.alt = model.get("alt");
    model.set("density", window.devicePixelRatio);
    model.save_changes();
  }
  function stride(event) {
    const slider = event.target.closest?.(".course-fine .noUi-target")?.noUiSlider;
    if (!slider || !STRIDES[event.key] || !el.closest(".course-lab")?.contains(event.target)) return;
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
