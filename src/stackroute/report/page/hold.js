// The picture of the hold. Names reach the page as text nodes only, never as markup.

const byId = (id) => document.getElementById(id);
const amount = (value) => String(Number(value < 1 ? value.toPrecision(4) : value.toFixed(2)));
const SIGNS = { loaded: "▲ ", unloaded: "▼ ", rehandled: "↻ " };
const LINE_HEIGHT = 20;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** The items in each compartment, bottom first, after `count` stops; and the most that one ever held. */
function replay(route, count) {
  const piles = route.parts.map(() => []);
  let most = 0;
  route.stops.slice(0, count).forEach(({ item, moved = [] }, index) => {
    const part = route.stops[item].part;
    const gone = new Set([item, ...moved]);
    if (item === index) piles[part].push(item);
    else piles[part] = [...piles[part].filter((other) => !gone.has(other)), ...moved];
    most = Math.max(most, piles[part].length);
  });
  return { piles, most };
}

function drawItem(item, mark, room) {
  const box = element("div", `item ${mark ?? ""}`, element("span", "", SIGNS[mark] ?? "", item.name));
  box.title = [item.name, `size ${amount(item.size)}`, item.goods].filter(Boolean).join(", ");
  box.style.flexGrow = (1000 * item.size) / (room || 1);
  if (item.colour) box.style.backgroundColor = item.colour;
  return box;
}

function drawState(target, route, count, marks, height, line) {
  const largest = Math.max(...route.parts.map((part) => part.room)) || 1;
  const columns = replay(route, count).piles.map((pile, index) => {
    const part = route.parts[index];
    const load = pile.reduce((sum, item) => sum + route.stops[item].size, 0);
    const free = element("div", "");
    free.style.flexGrow = 1000 * Math.max(1 - load / (part.room || 1), 0);
    const items = pile.map((item) => drawItem(route.stops[item], marks.get(item), part.room));
    const space = element("div", route.walls ? "space walled" : "space", ...items, free);
    space.style.minHeight = `${(height * part.room) / largest}px`;
    const name = element("b", "", /^\d+$/.test(part.name) ? `${route.partName} ` : "", part.name);
    name.title = part.name;
    const fill = element("small", "", amount(load), part.limit === null ? "" : ` of ${part.limit}`);
    return element("div", "part", element("div", "bay", space), name, fill, element("small", "", part.access));
  });
  target.style.setProperty("--line", `${line}px`);
  target.replaceChildren(...columns);
}

function instruction(route, index) {
  const stop = route.stops[index];
  const item = route.stops[stop.item];
  const loads = stop.item === index;
  const isAboard = stop.early === "on board";
  const [verb, where] = isAboard ? ["Already on board: ", "in"] : loads ? ["Load ", "into"] : ["Unload ", "from"];
  const words = [verb, element("b", "", item.name)];
  if (route.partName) {
    words.push(` ${where} ${route.partName} `, element("b", "", route.parts[item.part].name));
  }
  if (isAboard) words.push(".");
  else words.push(" at ", element("b", "", stop.place), `, ${stop.early ? "before leaving at" : "time"} ${stop.time}.`);
  if (stop.moved) {
    const count = stop.moved.length;
    words.push(element("span", "detour", ` Rehandle ${count} ${count === 1 ? "item" : "items"}.`));
  }
  if (stop.remarks) words.push(element("small", "remarks", " ", stop.remarks));
  return words;
}

function drawHold(route, index) {
  const stop = route.stops[index];
  const marks = new Map((stop.moved ?? []).map((item) => [item, "rehandled"]));
  marks.set(stop.item, stop.item === index ? "loaded" : "unloaded");
  // One height for the whole route, so that the picture stands still while stepping.
  const { most } = replay(route, route.stops.length);
  const height = Math.min(Math.max((most + 1) * LINE_HEIGHT, innerWidth > 620 ? 260 : 140), 380);
  const line = Math.min((height - LINE_HEIGHT) / most, LINE_HEIGHT);
  byId("instruction").replaceChildren(...instruction(route, index));
  const captions = stop.early ? ["Before", "With it"] : ["On arrival", "On leaving"];
  byId("states").querySelectorAll("figcaption").forEach((caption, at) => (caption.textContent = captions[at]));
  byId("states").style.setProperty("--parts", route.parts.length);
  drawState(byId("before"), route, index, marks, height, line);
  drawState(byId("after"), route, index + 1, marks, height, line);
}
