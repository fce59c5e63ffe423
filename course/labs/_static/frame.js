// Shows a PNG through a data URL. The stock view makes a blob URL, which the browser fetches
// from another process: a fifth of the time from key press to pixels.
const CHUNK = 8192;

function base64({ buffer, byteOffset, byteLength }) {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  if (bytes.toBase64) return bytes.toBase64();
  let text = "";
  for (let at = 0; at < byteLength; at += CHUNK) {
    text += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  }
  return btoa(text);
}

function render({ model, el }) {
  const picture = el.appendChild(document.createElement("img"));
  picture.className = "widget-image";
  picture.alt = model.get("alt");
  const show = () => (picture.src = `data:image/png;base64,${base64(model.get("value"))}`);
  model.on("change:value", show);
  show();
}

export default { render };
