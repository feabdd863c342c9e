// One route and one stop are current. Every part of the page follows them.

const routes = JSON.parse(byId("steps").textContent);
const current = { route: -1, stop: -1 };

/** Scrolls a list, and never the page, until the row is in sight below the list's axis. */
function reveal(row) {
  const list = row.closest(".scrolls");
  if (!list) return;
  const top = row.offsetTop - list.firstElementChild.offsetHeight;
  list.scrollTop = Math.max(Math.min(list.scrollTop, top), row.offsetTop + row.offsetHeight - list.clientHeight);
}

function highlight(className, selector) {
  document.querySelectorAll(`.${className}`).forEach((old) => old.classList.remove(className));
  document.querySelectorAll(selector).forEach((found) => {
    found.classList.add(className);
    reveal(found);
  });
}

function show(routeIndex, stopIndex) {
  const route = routes[routeIndex];
  const last = route.stops.length - 1;
  const stop = Math.min(Math.max(stopIndex, 0), last);
  if (routeIndex !== current.route) {
    highlight("chosen", `[data-route="${routeIndex}"]`);
    byId("landmarks").before(plot.querySelector(".chosen"));
    drawLabels(route);
  }
  Object.assign(current, { route: routeIndex, stop });
  highlight("now", `.chosen [data-stop="${stop}"]`);
  byId("route").selectedIndex = routeIndex;
  Object.assign(byId("stop"), { max: last + 1, value: stop + 1 });
  byId("position").textContent = `Stop ${stop + 1} of ${last + 1}`;
  byId("previous").disabled = stop === 0;
  byId("next").disabled = stop === last;
  byId("next-rehandling").hidden = !route.stops.some((other) => other.moved);
  ring(route.stops[stop].at);
  drawHold(route, stop);
}

function nextRehandling() {
  const found = routes[current.route].stops.flatMap((stop, index) => (stop.moved ? [index] : []));
  show(current.route, found.find((index) => index > current.stop) ?? found[0]);
}

function printSheets(onlyChosen) {
  document.body.classList.toggle("one-sheet", onlyChosen);
  window.print();
}

function listen() {
  const step = (by) => show(current.route, current.stop + by);
  byId("previous").onclick = () => step(-1);
  byId("next").onclick = () => step(1);
  byId("next-rehandling").onclick = nextRehandling;
  byId("stop").oninput = ({ target }) => show(current.route, target.value - 1);
  byId("route").onchange = ({ target }) => show(target.selectedIndex, 0);
  byId("alone")?.addEventListener("change", ({ target }) => plot.classList.toggle("alone", target.checked));
  byId("print-one").onclick = () => printSheets(true);
  byId("print-all")?.addEventListener("click", () => printSheets(false));
  window.onafterprint = () => document.body.classList.remove("one-sheet");
  document.onclick = ({ target }) => {
    const route = target.closest("[data-route]")?.dataset.route;
    const stop = target.closest("[data-stop]")?.dataset.stop;
    if (route && (stop || Number(route) !== current.route)) show(Number(route), Number(stop ?? 0));
  };
  document.onkeydown = (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!by || event.altKey || event.ctrlKey || event.metaKey || event.target.matches("#stop, select")) return;
    event.preventDefault();
    step(by);
  };
  new ResizeObserver(() => drawLabels(routes[current.route])).observe(plot);
}

document.body.classList.add("live");
if (routes.length) {
  show(0, 0);
  listen();
}
