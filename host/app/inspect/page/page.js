// The page round the pixels. Every text of the project goes in as text, and never as markup.

const $ = selector => document.querySelector(selector);
const MAX_CALLS_SHOWN = 100;
const chosen = { step: -1, event: -1, pixel: null, shown: null };
let painting = Promise.resolve();

/** @param {string} tag @param {object} attributes @param {...(Node | string | null | false)} children */
function element(tag, attributes = {}, ...children) {
  const isSvg = tag.startsWith("svg:");
  const made = isSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4)) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children.flat().filter(child => child != null && child !== false));
  return made;
}

const milliseconds = time => time == null ? "" : `${time.toFixed(2)} ms`;
const titleOf = step => `${step.name}(${step.arguments})`;
const shortLine = step => step.lines[0]?.at.split("/").pop() ?? "";
const numbersText = numbers => numbers?.map(number => +number.toPrecision(5)).join(" ") ?? "as the last frame left it";
const doesWork = step => step.name === "clear" || step.calls.length > 0;

/** A pass is a run of steps into one target. Settings that lead up to a pass belong to it. */
function findPasses() {
  const passes = [];
  FRAME.steps.forEach((step, index) => {
    let pass = passes.at(-1);
    if (!pass || (pass.name !== step.target && pass.steps.some(earlier => doesWork(FRAME.steps[earlier])))) {
      passes.push(pass = { steps: [], time: 0, reads: new Set() });
    }
    pass.name = step.target;
    pass.steps.push(index);
    pass.time += step.time ?? 0;
    step.pass = passes.length - 1;
    for (const texture of step.calls.flatMap(call => call.textures)) {
      const writer = texture.target == null ? null : FRAME.events.findLast(event => event.target === texture.target && event.step < index);
      if (writer) pass.reads.add(FRAME.steps[writer.step].pass);
    }
  });
  return passes;
}

function showGraph(passes) {
  const [width, gap, top] = [112, 26, 40], middle = index => 10 + index * (width + gap) + width / 2;
  const arrow = element("svg:marker", { id: "arrow", viewBox: "0 0 6 6", refX: 6, refY: 3, markerWidth: 5, markerHeight: 5, orient: "auto" },
    element("svg:path", { d: "M0 0L6 3L0 6z" }));
  const edge = (from, to) => {
    const height = top - Math.min(18 + 4 * (to - from), 52);
    const d = to === from + 1 ? `M${middle(from) + width / 2} ${top + 19}h${gap}`
      : `M${middle(from) + 10} ${top}C${middle(from) + 10} ${height} ${middle(to) - 10} ${height} ${middle(to) - 10} ${top}`;
    return element("svg:path", { d, class: "edge", "marker-end": "url(#arrow)" });
  };
  const node = (pass, index) => element("svg:a", { href: `#step${pass.steps.findLast(step => doesWork(FRAME.steps[step])) ?? pass.steps[0]}` },
    element("svg:rect", { x: middle(index) - width / 2, y: top, width, height: 38, rx: 5 }),
    element("svg:text", { x: middle(index), y: top + 16 }, pass.name.slice(0, 17)),
    element("svg:text", { x: middle(index), y: top + 31 }, milliseconds(pass.time)));
  $("#graph").append(element("svg:svg", { width: middle(passes.length), height: top + 48 },
    arrow, passes.flatMap((pass, to) => [...pass.reads].map(from => edge(from, to))), passes.map(node)));
}

function showCalls(passes) {
  const row = index => {
    const step = FRAME.steps[index];
    return step.row = element("a", { href: `#step${index}`, class: doesWork(step) ? "step" : "step setting", title: titleOf(step) },
      element("b", {}, titleOf(step)), element("small", {}, shortLine(step)), element("time", {}, doesWork(step) ? milliseconds(step.time) : ""));
  };
  $("nav").append(...passes.map(pass => element("details", {}, element("summary", {}, `${pass.name} `, element("time", {}, milliseconds(pass.time))), pass.steps.map(row))));
}

/** Makes what is inside only when it is first opened. */
function folded(title, isOpen, makeContents) {
  const details = element("details", { class: "call" }, element("summary", {}, title));
  const fill = () => details.children.length === 1 && details.append(...makeContents().flat());
  details.addEventListener("toggle", fill);
  if (details.open = isOpen) fill();
  return details;
}

function describeCall(call) {
  const rows = [["state", call.state], ["a new call, as", call.split], ["objects", call.objects.join(" ")], ["never set", call.unset.join(" ")], ...call.constants];
  const picture = texture => element("figure", {}, texture.picture != null && element("img", { src: FRAME.stored[texture.picture], alt: texture.sampler }),
    element("figcaption", {}, `${texture.sampler}: ${texture.about}`));
  const source = stored => element("pre", {}, FRAME.stored[stored].split("\n").filter(line => line.trim())
    .map(line => line.startsWith("// part ") ? element("b", { class: "part" }, `${line}\n`) : `${line}\n`));
  return [call.textures.map(picture),
    element("table", {}, rows.filter(([, value]) => value).map(([name, value]) => element("tr", {}, element("th", {}, name), element("td", {}, value)))),
    folded("GLSL", false, () => call.glsl.map(source))];
}

function showDetails(step) {
  const calls = first => {
    const listed = step.calls.slice(first, first + MAX_CALLS_SHOWN).map((call, index) => folded(`Call ${first + index + 1}: ${call.program}`, first + index === 0, () => describeCall(call)));
    const more = step.calls.length - first - listed.length;
    return more ? [...listed, folded(`${more} more calls`, false, () => calls(first + MAX_CALLS_SHOWN))] : listed;
  };
  $("#details").replaceChildren(element("h2", {}, titleOf(step)),
    ...step.lines.map(({ at, code }, index) => element("pre", {}, element("small", {}, `${index ? "through " : ""}${at}\n`), code)),
    element("p", {}, `Target ${step.target}, viewport ${step.viewport.join(" ")}.`),
    ...step.culled.length ? [folded(`Culled: ${step.culled.length}`, false, () => [element("pre", {}, step.culled.join(" "))])] : [],
    ...calls(0));
}

function chooseStep(index, event = FRAME.events.findLastIndex(({ step }) => step <= index)) {
  const step = FRAME.steps[index];
  if (chosen.step !== index) {
    for (const old of document.querySelectorAll("#frame .chosen")) old.classList.remove("chosen");
    step.row.classList.add("chosen");
    step.row.parentNode.open = true;
    step.row.scrollIntoView({ block: "nearest" });
    document.querySelectorAll("#graph a")[step.pass].classList.add("chosen");
    showDetails(step);
  }
  const target = FRAME.targets[FRAME.events[Math.max(event, 0)]?.target];
  const isAnother = target !== FRAME.targets[FRAME.events[chosen.event]?.target];
  Object.assign(chosen, { step: index, event: target ? Math.max(event, 0) : -1 });
  if (isAnother) {
    $("#buffer").replaceChildren(...target.buffers.map(({ name, format }, value) => element("option", { value }, `${name} ${format}`)));
    chosen.pixel = null;
  }
  refresh(isAnother);
}

const chooseEvent = index => FRAME.events[index] && chooseStep(FRAME.events[index].step, index);

/** Paints again, after any painting that is under way. With `resetsRange`, depth and stencil get a range that shows them. */
function refresh(resetsRange = false) {
  const wanted = chosen.wanted = {};
  chosen.resetsRange ||= resetsRange;
  painting = painting.then(async () => {
    if (chosen.event < 0 || chosen.wanted !== wanted) return;
    const index = chosen.event, event = FRAME.events[index], shown = chosen.shown = await bufferAfter(index, +$("#buffer").value);
    if (chosen.resetsRange) shown.channels === 1 ? fitRange() : ([$("#low").value, $("#high").value] = [0, 1]);
    chosen.resetsRange = false;
    await paint($("canvas"), index, shown, { view: $("#view").value, channel: $("#channel").value, low: +$("#low").value, high: +$("#high").value });
    $("#holder").style.width = +$("#zoom").value ? `${shown.width * $("#zoom").value}px` : "";
    $("#event").value = index;
    const what = event.isStart ? "at the start" : event.object ? `after ${event.object}, of which ${event.passed} pixels passed` : "after the clear";
    $("#event-name").textContent = `${FRAME.targets[event.target].name} ${shown.width}×${shown.height}, ${what}`;
    await showHistory();
  });
}

function fitRange() {
  const { numbers, channels, unit } = chosen.shown;
  let [low, high] = [Infinity, -Infinity];
  numbers.forEach((number, at) => {
    if (Number.isFinite(number) && (channels === 1 || at % 4 < 3)) [low, high] = [Math.min(low, number), Math.max(high, number)];
  });
  [$("#low").value, $("#high").value] = low < high ? [low / unit, high / unit] : [0, 1];
}

function showValue([x, y]) {
  const { numbers, width, height, channels } = chosen.shown, at = ((height - 1 - y) * width + x) * channels;
  $("#value").textContent = `${x}, ${y}: ${numbersText([...numbers.subarray(at, at + channels)])}`;
}

async function showHistory() {
  $("#cursor").hidden = !chosen.pixel;
  if (!chosen.pixel) return $("#history").replaceChildren(element("p", {}, element("small", {}, "Click a pixel for its history.")));
  const [x, y] = chosen.pixel, { width, height, unit } = chosen.shown;
  Object.assign($("#cursor").style, { left: `${100 * x / width}%`, top: `${100 * y / height}%`, width: `${100 / width}%`, height: `${100 / height}%` });
  showValue(chosen.pixel);
  const color = numbers => [numbers?.length === 4 && element("i", { class: "swatch", style: `background: rgb(${numbers.slice(0, 3).map(number => 255 * number / unit)})` }), numbersText(numbers)];
  const row = ({ index, event, before, after, rejectedBy }) => element("tr", {},
    element("td", {}, element("a", { href: `#event${index}` }, event.object ?? "clear"), element("br"), element("small", {}, shortLine(FRAME.steps[event.step]))),
    rejectedBy ? element("td", { class: "rejected" }, rejectedBy) : element("td", {}, color(before), "\n", color(after)));
  const touches = await historyOf(FRAME.events[chosen.event].target, +$("#buffer").value, x, height - 1 - y);
  $("#history").replaceChildren(element("h2", {}, `Pixel ${x}, ${y}: before and after`), element("table", {}, touches.map(row)));
}

function pixelUnder({ clientX, clientY }) {
  const box = $("canvas").getBoundingClientRect(), { width, height } = chosen.shown;
  return [Math.floor((clientX - box.left) / box.width * width), Math.floor((clientY - box.top) / box.height * height)];
}

function showObjects() {
  const { rows, leftOut } = FRAME.objects, rank = ({ cause }) => cause === "seen" ? 2 : +!cause;
  const row = ({ name, tags, pixels, cause, text }) => element("tr", { class: cause && cause !== "seen" ? "unseen" : "" },
    element("td", {}, name), element("td", {}, tags), element("td", { class: "cause" }, cause ?? "not tried"),
    element("td", {}, text ?? `${pixels} pixels passed; \`footlight why\` tells whether they are seen`));
  $("#objects tbody").append(...rows.toSorted((a, b) => rank(a) - rank(b)).map(row));
  if (leftOut) $("#objects").append(element("p", {}, `${leftOut} more are not listed.`));
}

async function showComparison() {
  const { earlier } = FRAME;
  if (!earlier) return $("#compare").append("No earlier frame was kept. `footlight inspect --frame 9 --against 1` compares two.");
  const images = [earlier.picture, FRAME.picture].map(stored => element("img", { src: FRAME.stored[stored], alt: "" }));
  const [width, height] = FRAME.size, canvas = element("canvas", { width, height }), context = canvas.getContext("2d");
  const captions = [`frame ${earlier.number}`, `frame ${FRAME.number}`, "their difference, times 8"];
  $("#compare").append(element("div", { class: "pictures" }, [...images, canvas].map((picture, index) => element("figure", {}, picture, element("figcaption", {}, captions[index])))),
    element("pre", {}, earlier.changes || "The two frames have the same calls."));
  await Promise.all(images.map(image => new Promise(resolve => image.onload = resolve)));
  context.drawImage(images[0], 0, 0);
  context.globalCompositeOperation = "difference";
  context.drawImage(images[1], 0, 0);
  context.globalCompositeOperation = "lighter";
  for (let doubling = 0; doubling < 3; doubling++) context.drawImage(canvas, 0, 0);
}

function followHash() {
  const [, kind, number] = location.hash.match(/^#([a-z]+)(\d*)$/) ?? [];
  const tab = ["objects", "compare"].includes(kind) ? kind : "frame";
  for (const link of document.querySelectorAll("[data-tab]")) {
    link.classList.toggle("chosen", link.dataset.tab === tab);
    document.getElementById(link.dataset.tab).hidden = link.dataset.tab !== tab;
  }
  if (kind === "event") chooseEvent(+number);
  else if (kind === "step" && FRAME.steps[number]) chooseStep(+number);
}

function followKey(event) {
  if (event.target.matches("input, select") || event.ctrlKey || event.metaKey || event.altKey) return;
  const turn = (id, by) => {
    const menu = $(id);
    menu.selectedIndex = (menu.selectedIndex + by + menu.length) % menu.length;
    refresh(id === "#buffer");
  };
  const [across, down] = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key] ?? [];
  const tab = { f: "frame", o: "objects", c: "compare" }[event.key];
  const menu = { b: ["#buffer", 1], v: ["#view", 1], "+": ["#zoom", 1], "-": ["#zoom", -1] }[event.key];
  if (tab) location.hash = tab;
  else if (menu) turn(...menu);
  else if (across == null || $("#frame").hidden) return;
  else if (event.shiftKey && chosen.shown) {
    const size = [chosen.shown.width, chosen.shown.height], from = chosen.pixel ?? size.map(length => length >> 1);
    chosen.pixel = [across, down].map((by, axis) => Math.min(Math.max(from[axis] + by, 0), size[axis] - 1));
    refresh();
  } else if (across) chooseEvent(chosen.event + across);
  else if (FRAME.steps[chosen.step + down]) chooseStep(chosen.step + down);
  event.preventDefault();
}

function start() {
  const passes = findPasses(), total = passes.reduce((sum, pass) => sum + pass.time, 0);
  $("h1").textContent = FRAME.title;
  $("#summary").textContent = `frame ${FRAME.number} · ${FRAME.size.join("×")} · ${FRAME.drawCalls} draw calls · ${FRAME.models} models · ${milliseconds(total)}`
    + (FRAME.isCutShort ? " · the later draws have no pictures, or the page would be too large" : "");
  Object.assign($("#error"), { hidden: !FRAME.error, textContent: FRAME.error });
  $("#event").max = FRAME.events.length - 1;
  showGraph(passes);
  showCalls(passes);
  showObjects();
  showComparison();
  if (FRAME.steps.length) chooseStep(Math.max(FRAME.steps.findLastIndex(doesWork), 0));
  followHash();

  addEventListener("hashchange", followHash);
  addEventListener("keydown", followKey);
  $("#tools").addEventListener("input", ({ target }) => refresh(target.id === "buffer"));
  $("#fit").addEventListener("click", () => chosen.shown && (fitRange(), refresh()));
  $("#event").addEventListener("input", ({ target }) => chooseEvent(+target.value));
  $("#frame canvas").addEventListener("mousemove", event => chosen.shown && showValue(pixelUnder(event)));
  $("#frame canvas").addEventListener("click", event => chosen.shown && (chosen.pixel = pixelUnder(event), refresh()));
  $("#filter").addEventListener("input", ({ target }) => {
    for (const row of document.querySelectorAll("#objects tbody tr")) row.hidden = !row.textContent.includes(target.value);
  });
}

start();
