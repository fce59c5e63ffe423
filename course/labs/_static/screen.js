// Tells Python how dense the screen is, and gives the picture beside it its alt text.
function render({ model, el }) {
  function report() {
    const picture = el.closest(".course-picture")?.querySelector("img");
    if (picture) picture.alt = model.get("alt");
    model.set("density", window.devicePixelRatio);
    model.save_changes();
  }
  const watcher = new ResizeObserver(report);
  watcher.observe(el);
  window.addEventListener("resize", report);
  return () => {
    watcher.disconnect();
    window.removeEventListener("resize", report);
  };
}

export default { render };
