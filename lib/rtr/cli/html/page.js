const boxes = [...document.querySelectorAll("header [type=checkbox]")];
const search = document.querySelector("header [type=search]");
const links = document.querySelectorAll("nav a");
const files = [...document.querySelectorAll(".file")];

function filter() {
  const kinds = boxes.filter((box) => box.checked).map((box) => box.value);
  const text = search.value.trim().toLowerCase();
  const everything = kinds.length === boxes.length && !text;
  files.forEach((file, index) => {
    const path = file.querySelector("summary span").textContent;
    const parts = [...file.querySelectorAll("section")];
    for (const part of parts) {
      const wanted = part.dataset.kinds.split(" ").some((kind) => kinds.includes(kind));
      part.hidden = !everything && !(wanted && `${path} ${part.dataset.name}`.toLowerCase().includes(text));
    }
    file.hidden = links[index].hidden = parts.every((part) => part.hidden);
  });
  // Opening thousands of files at once would stall the page.
  const shown = files.filter((file) => !file.hidden);
  if (!everything) shown.slice(0, 20).forEach((file) => (file.open = true));
  document.getElementById("nothing").hidden = shown.length > 0;
}

document.querySelector("header").addEventListener("input", filter);
links.forEach((link, index) => link.addEventListener("click", () => (files[index].open = true)));
// A browser may bring back the filters of an earlier visit.
addEventListener("pageshow", filter);
