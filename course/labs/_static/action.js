// A button that asks Python for a sound or a file, and plays or saves what comes back.
function render({ model, el }) {
  const button = el.appendChild(document.createElement("button"));
  button.className = "jupyter-button";
  const audio = el.appendChild(document.createElement("audio"));
  let waiting = false;

  function label() {
    const sign = model.get("is_sound") ? (audio.paused ? "▶" : "■") : "↓";
    button.textContent = `${sign} ${model.get("description")}`;
  }

  button.onclick = () => {
    if (!audio.paused) return audio.pause();
    waiting = true;
    model.send({});
  };

  model.on("msg:custom", ({ name }, [content]) => {
    if (!waiting) return; // Another view of this lab asked.
    waiting = false;
    URL.revokeObjectURL(audio.src);
    if (model.get("is_sound")) {
      document.querySelectorAll(".course-lab audio").forEach((other) => other.pause());
      audio.src = URL.createObjectURL(new Blob([content], { type: "audio/wav" }));
      audio.play();
    } else {
      const link = document.createElement("a");
      link.href = URL.createObjectURL(new Blob([content]));
      link.download = name;
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    }
  });

  audio.onplay = audio.onpause = label;
  label();
  return () => audio.pause();
}

export default { render };
