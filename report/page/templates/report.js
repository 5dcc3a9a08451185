const filter = document.getElementById("filter");
const rows = [...document.querySelectorAll("#claim-table tbody tr")];

function applyFilter() {
  const words = filter.words.value.toLowerCase().split(/\s+/);
  for (const row of rows) {
    const text = row.textContent.toLowerCase();
    const wanted = !filter.verdict.value || row.dataset.verdict === filter.verdict.value;
    row.hidden = !(wanted && words.every((word) => text.includes(word)));
  }
  filter.shown.value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
}

filter.hidden = false;
filter.addEventListener("input", applyFilter);
filter.addEventListener("submit", (event) => event.preventDefault());
applyFilter();

// Pointing at a claim in the proof map brings out its own lines.
for (const node of document.querySelectorAll("#proof-map .node")) {
  const id = CSS.escape(node.getAttribute("href").slice(1));
  const edges = document.querySelectorAll(`#proof-map [data-ends~="${id}"]`);
  for (const [event, on] of [["mouseenter", true], ["focus", true], ["mouseleave", false], ["blur", false]]) {
    node.addEventListener(event, () => edges.forEach((edge) => edge.classList.toggle("near", on)));
  }
}
