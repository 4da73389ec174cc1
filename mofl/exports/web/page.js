const { weights, layouts } = JSON.parse(document.getElementById("layouts").textContent);
const shapes = document.getElementById("shapes").content.firstChild.children;
const all = (selector) => [...document.querySelectorAll("#priorities " + selector)];
const sum = (values) => values.reduce((a, b) => a + b, 0);
const inputs = all("input");
let shown = layouts[0];

// The lowest weighted score. A tie goes to the layout that is best on all objectives.
function best() {
  const score = (layout) => sum(layout.scores.map((each, i) => each * weights[i]));
  const least = Math.min(...layouts.map(score));
  const tied = layouts.filter((layout) => score(layout) <= least + 1e-10);
  return tied.reduce((a, b) => (sum(b.scores) < sum(a.scores) ? b : a));
}

function show(layout) {
  const plan = document.getElementById("shown");
  const parts = [];
  for (let i = 0; i < layout.shapes.length; i += 3) {
    const [x, y, shape] = layout.shapes.slice(i, i + 3);
    const part = document.createElementNS(plan.namespaceURI, "g");
    part.setAttribute("transform", `translate(${x} ${y})`);
    part.append(shapes[shape].cloneNode(true));
    parts.push(part);
  }
  plan.replaceChildren(...parts);
  document.getElementById("says").textContent = layout.says;
  all(".cost").forEach((cell, i) => (cell.textContent = layout.costs[i]));
  all(".ring").forEach((ring, i) => {
    ring.setAttribute("cx", layout.spots[i][0]);
    ring.setAttribute("cy", layout.spots[i][1]);
  });
  shown = layout;
}

// One weight is set, and the others share the rest in the proportions that they had.
inputs.forEach((input, moved) =>
  input.addEventListener("input", () => {
    const weight = input.value / input.max;
    let others = weights.map((each, i) => (i === moved ? 0 : each));
    if (!sum(others)) others = weights.map((_, i) => Number(i !== moved));
    others.forEach((each, i) => (weights[i] = i === moved ? weight : ((1 - weight) * each) / sum(others)));
    inputs.forEach((each, i) => i === moved || (each.value = weights[i] * each.max));
    all("output").forEach((each) => (each.value = Math.round(100 * weights[each.dataset.objective]) + "%"));
    const layout = best();
    if (layout !== shown) show(layout);
  }),
);
