// A link to the current problem, with a button that copies it, and its QR code.
function address(page) {
  const path = location.pathname.replace(/\/$/, "");
  return location.origin + (page && path.endsWith(`/${page}`) ? path.slice(0, -page.length - 1) : path);
}

async function copy(field) {
  field.focus();
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    return document.execCommand("copy"); // the clipboard API needs HTTPS or localhost
  }
}

function qrCode(source) {
  const button = Object.assign(document.createElement("button"), { className: "code" });
  const image = Object.assign(document.createElement("img"), { src: source, alt: "QR code of the link" });
  button.onclick = () => (document.fullscreenElement ? document.exitFullscreen() : image.requestFullscreen?.());
  button.append(image);
  return button;
}

function linkRow(link) {
  const row = Object.assign(document.createElement("div"), { className: "link" });
  const field = Object.assign(document.createElement("input"), { readOnly: true, ariaLabel: "Link to this problem" });
  const button = Object.assign(document.createElement("button"), { textContent: "Copy link", ariaLive: "polite" });
  field.value = link;
  field.onfocus = () => field.select();
  button.onclick = async () => (button.textContent = (await copy(field)) ? "Copied" : "Now press Ctrl+C");
  row.append(button, field);
  return row;
}

export default function ({ data, parentElement, setStateValue }) {
  const link = `${address(data.page)}/?${data.query}`;
  let row = parentElement.querySelector(".link");
  // The QR code arrives a moment later, and must not undo a click on the button.
  if (row?.querySelector("input").value !== link) {
    row?.remove();
    row = parentElement.appendChild(linkRow(link));
  }
  row.querySelector(".code")?.remove();
  if (data.code) row.append(qrCode(data.code));
  if (data.address !== address(data.page)) setStateValue("address", address(data.page));
}
