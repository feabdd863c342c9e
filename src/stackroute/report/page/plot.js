// The plot's zoom, its ring around the current stop, and labels that do not overlap.

const plot = byId("plot");
const viewport = byId("viewport");
// Square pixels for each place, below which its label would only hide the plot.
const ROOM_FOR_NUMBER = 2500;
const ROOM_FOR_NAME = 20000;
let zoom = 1;

function drawLabels(route) {
  const places = new Map();
  route.stops.forEach((stop, index) => {
    const key = String(stop.at);
    if (!places.has(key)) places.set(key, { at: stop.at, name: stop.place, numbers: [] });
    places.get(key).numbers.push(index + 1);
  });
  const { width, height } = plot.getBoundingClientRect();
  const pixels = ([x, y]) => [(x * width) / 100, (y * height) / 100];
  const marks = [...route.depots, ...route.stops.map((stop) => stop.at)];
  const taken = marks.map((at) => [...pixels(at).map((value) => value - 4), 8, 8]);
  const isFree = ([x, y, w, h]) =>
    x >= 0 && y >= 0 && x + w <= width && y + h <= height &&
    taken.every(([a, b, c, d]) => x >= a + c || a >= x + w || y >= b + d || b >= y + h);

  function label([x, y], text) {
    const w = 7 * text.length;
    const corners = [[x + 9, y - 19], [x + 9, y + 6], [x - 9 - w, y - 19], [x - 9 - w, y + 6]];
    const box = corners.map((corner) => [...corner, w, 13]).find(isFree);
    if (!box) return false;
    taken.push(box);
    const made = document.createElementNS(plot.namespaceURI, "text");
    const isLeft = box[0] < x;
    made.setAttribute("x", isLeft ? box[0] + w : box[0]);
    made.setAttribute("y", box[1] + 11);
    made.setAttribute("text-anchor", isLeft ? "end" : "start");
    made.textContent = text;
    byId("labels").append(made);
    return true;
  }

  byId("labels").replaceChildren();
  const room = (width * height) / places.size;
  if (room < ROOM_FOR_NUMBER) return;
  for (const { at, name, numbers } of places.values()) {
    const short = numbers.slice(0, 3).join(",") + (numbers.length > 3 ? ",…" : "");
    const long = `${short} · ${name.length > 20 ? `${name.slice(0, 19)}…` : name}`;
    if (room < ROOM_FOR_NAME || !label(pixels(at), long)) label(pixels(at), short);
  }
}

function centreOn([x, y]) {
  const { clientWidth, clientHeight, scrollWidth, scrollHeight } = viewport;
  viewport.scrollTo((scrollWidth * x) / 100 - clientWidth / 2, (scrollHeight * y) / 100 - clientHeight / 2);
}

function ring(at) {
  byId("here").setAttribute("cx", `${at[0]}%`);
  byId("here").setAttribute("cy", `${at[1]}%`);
  centreOn(at);
}

function zoomBy(factor) {
  zoom = Math.min(Math.max(zoom * factor, 1), 32);
  plot.style.width = plot.style.height = `${100 * zoom}%`;
  viewport.style.overflow = zoom > 1 ? "auto" : "hidden";
  byId("zoom-out").disabled = zoom === 1;
  const here = byId("here");
  centreOn(["cx", "cy"].map((axis) => parseFloat(here?.getAttribute(axis) ?? 50)));
}

byId("zoom-in").onclick = () => zoomBy(2);
byId("zoom-out").onclick = () => zoomBy(1 / 2);
zoomBy(1);
