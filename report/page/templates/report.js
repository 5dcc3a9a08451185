const filter = document.getElementById("filter");
const claims = [...document.querySelectorAll(".claim")];
const shown = () => claims.filter((claim) => !claim.hidden);
const simplified = (text) => text.toLowerCase().replace(/[_^{}]/g, "").replace(/\s+/g, " ");

// The search reads what an open claim shows, and not the evidence and proofs that are folded away.
const texts = new Map(claims.map((claim) => {
  const parts = claim.querySelectorAll(":scope > summary, dd > :not(.more, pre)");
  return [claim, simplified([...parts].map((part) => part.textContent).join(" "))];
}));

function applyFilter() {
  const query = simplified(filter.words.value).trim();
  // A phrase such as "lemma 4.1" is taken whole if any claim has it, and word by word if not.
  const words = [...texts.values()].some((text) => text.includes(query)) ? [query] : query.split(" ");
  for (const claim of claims) {
    const wanted = ["verdict", "strength"].every((key) => ["", claim.dataset[key]].includes(filter[key].value));
    claim.hidden = !(wanted && words.every((word) => texts.get(claim).includes(word)));
  }
  for (const section of document.querySelectorAll("#claims section")) {
    section.hidden = !section.querySelector(".claim:not([hidden])");
  }
  filter.shown.value = `${shown().length} of ${claims.length}`;
  labelButton();
}

function labelButton() {
  filter.open.textContent = shown().some((claim) => !claim.open) ? "Open all" : "Close all";
}

function clearFilter() {
  filter.reset();
  applyFilter();
}

function reveal(hash) {
  const claim = claims.find((each) => `#${each.id}` === hash);
  if (!claim) return false;
  if (claim.hidden) clearFilter();
  claim.open = true;
  claim.scrollIntoView();
  claim.firstElementChild.focus({ preventScroll: true });
  return true;
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const stops = [filter.words, ...shown().map((claim) => claim.firstElementChild)];
  const at = stops.indexOf(event.target);
  const step = { ArrowDown: 1, ArrowUp: -1, Enter: at === 0 ? 1 : 0 }[event.key];
  if (event.key === "/" && at !== 0) {
    filter.words.focus();
    filter.words.select();
  } else if (event.key === "Escape" && event.target.closest("#claims")) {
    clearFilter();
  } else if (step && at >= 0 && stops[at + step]) {
    stops[at + step].focus();
  } else {
    return;
  }
  event.preventDefault();
}

filter.hidden = false;
filter.addEventListener("input", applyFilter);
filter.addEventListener("submit", (event) => event.preventDefault());
filter.open.addEventListener("click", () => {
  const open = shown().some((claim) => !claim.open);
  for (const claim of shown()) claim.open = open;
  labelButton();
});
document.addEventListener("toggle", labelButton, true);
document.addEventListener("keydown", onKey);
// A link to the address that is already shown changes no hash, so such clicks are heard as well.
document.addEventListener("click", (event) => {
  const repeated = event.target.closest("a")?.getAttribute("href") === location.hash;
  if (repeated && !event.ctrlKey && !event.metaKey && reveal(location.hash)) event.preventDefault();
});
addEventListener("hashchange", () => reveal(location.hash));
applyFilter();
reveal(location.hash);

// Pointing at a claim in the proof map brings out its own lines.
for (const node of document.querySelectorAll("#proof-map .node")) {
  const id = CSS.escape(node.getAttribute("href").slice(1));
  const edges = document.querySelectorAll(`#proof-map [data-ends~="${id}"]`);
  for (const [event, on] of [["mouseenter", true], ["focus", true], ["mouseleave", false], ["blur", false]]) {
    node.addEventListener(event, () => edges.forEach((edge) => edge.classList.toggle("near", on)));
  }
}
