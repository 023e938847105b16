// The pixels of the frame. Each event holds a rectangle of its target, and rows run from the bottom up.

const VERDICTS = ["missed", "face_culled", "discarded", "stencil_test", "depth_test", "passed"];
const PASSED = VERDICTS.indexOf("passed");
const VERDICT_COLORS = [null, [170, 110, 255], [150, 150, 150], [70, 150, 255], [255, 70, 70], [70, 220, 110]];
const HEAT = [[0, 0, 0], [20, 50, 160], [0, 170, 170], [70, 200, 60], [240, 220, 40], [250, 130, 30], [240, 40, 40], [255, 255, 255]];
const inflated = new Map();

/** @param {number} number @returns {Promise<ArrayBuffer>} */
function inflate(number) {
  if (!inflated.has(number)) {
    const text = atob(FRAME.stored[number]), bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    inflated.set(number, new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"))).arrayBuffer());
  }
  return inflated.get(number);
}

/** @param {object} event @param {number} buffer @returns {Promise<Float32Array | Uint8Array | null>} */
async function patchOf(event, buffer) {
  const stored = event.buffers?.[buffer];
  if (stored == null) return null;
  return new (FRAME.targets[event.target].buffers[buffer].isFloat ? Float32Array : Uint8Array)(await inflate(stored));
}

/** Lists the events of one target, up to and with `last`. @param {number} last @returns {object[]} */
function eventsUpTo(last) {
  return FRAME.events.slice(0, last + 1).filter(event => event.target === FRAME.events[last].target && event.rect);
}

/** Returns a buffer as it stood after an event. @param {number} last @param {number} buffer */
async function bufferAfter(last, buffer) {
  const { size: [width, height], buffers } = FRAME.targets[FRAME.events[last].target], { channels, isFloat } = buffers[buffer];
  const numbers = new (isFloat ? Float32Array : Uint8Array)(width * height * channels);
  const all = eventsUpTo(last).filter(event => event.buffers[buffer] != null);
  const events = all.slice(Math.max(all.findLastIndex(({ rect }) => rect[2] === width && rect[3] === height), 0));
  const patches = await Promise.all(events.map(event => patchOf(event, buffer)));
  events.forEach(({ rect: [left, bottom, across, up] }, index) => {
    for (let row = 0; row < up; row++) {
      const line = patches[index].subarray(row * across * channels, (row + 1) * across * channels);
      numbers.set(line, ((bottom + row) * width + left) * channels);
    }
  });
  return { numbers, width, height, channels, unit: isFloat ? 1 : 255 };
}

/** Lists the draws since the target's colour was last cleared. @param {number} last */
function drawsUpTo(last) {
  const events = eventsUpTo(last);
  return events.slice(events.findLastIndex(event => event.verdicts == null && event.buffers[0] != null) + 1).filter(event => event.verdicts != null);
}

/** Calls `visit` with the index and the verdict of each pixel that the draws touched. */
async function forEachVerdict(events, width, visit) {
  const maps = await Promise.all(events.map(event => inflate(event.verdicts)));
  events.forEach(({ rect: [left, bottom, across] }, index) => {
    const verdicts = new Uint8Array(maps[index]);
    for (let at = 0; at < verdicts.length; at++) {
      if (verdicts[at]) visit((bottom + Math.floor(at / across)) * width + left + at % across, verdicts[at]);
    }
  });
}

/** Paints a buffer through the viewer's settings. @param {HTMLCanvasElement} canvas */
async function paint(canvas, last, { numbers, width, height, channels, unit }, { view, channel, low, high }) {
  const image = new ImageData(width, height), single = "rgba".indexOf(channel);
  const scale = (view === "picture" ? 255 : 90) / (high - low || 1);
  const put = (pixel, color) => image.data.set(color, ((height - 1 - Math.floor(pixel / width)) * width + pixel % width) * 4);
  for (let y = 0; y < height; y++) {
    for (let x = 0, from = y * width * channels, to = (height - 1 - y) * width * 4; x < width; x++, from += channels, to += 4) {
      for (let color = 0; color < 3; color++) {
        image.data[to + color] = (numbers[from + (channels === 1 ? 0 : channel === "rgb" ? color : single)] / unit - low) * scale;
      }
      image.data[to + 3] = 255;
    }
  }
  if (view === "NaN") {
    numbers.forEach((number, at) => {
      if (!Number.isFinite(number)) put(Math.floor(at / channels), Number.isNaN(number) ? [255, 0, 255] : [0, 255, 255]);
    });
  } else if (view === "overdraw") {
    const counts = new Uint16Array(width * height);
    await forEachVerdict(drawsUpTo(last), width, (pixel, verdict) => counts[pixel] += verdict === PASSED);
    counts.forEach((count, pixel) => put(pixel, HEAT[Math.min(count, HEAT.length - 1)]));
  } else if (view === "tests" && FRAME.events[last].verdicts != null) {
    await forEachVerdict([FRAME.events[last]], width, (pixel, verdict) => put(pixel, VERDICT_COLORS[verdict]));
  }
  const wired = view === "wireframe" ? drawsUpTo(last).filter(event => event.wire != null) : [];
  const wires = await Promise.all(wired.map(event => inflate(event.wire)));
  Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  context.putImageData(image, 0, 0);
  wires.forEach((wire, index) => strokeWire(context, new Int16Array(wire), wired[index] === FRAME.events[last]));
}

/** @param {CanvasRenderingContext2D} context @param {Int16Array} wire @param {boolean} isChosen */
function strokeWire(context, wire, isChosen) {
  context.beginPath();
  for (let at = 0; at < wire.length; at += 1 + 2 * wire[at]) {
    for (let corner = 0; corner <= wire[at]; corner++) {
      const first = at + 1 + 2 * (corner % wire[at]);
      context[corner ? "lineTo" : "moveTo"](wire[first] / 4, context.canvas.height - wire[first + 1] / 4);
    }
  }
  Object.assign(context, { strokeStyle: isChosen ? "#ffc86b" : "#7fd0ffa0", lineWidth: 0.6 });
  context.stroke();
}

/** Lists each event of a target that touched a pixel, with the buffer's numbers before and after. */
async function historyOf(target, buffer, x, y) {
  const { channels } = FRAME.targets[target].buffers[buffer], touches = [];
  let before = null;
  for (const [index, event] of FRAME.events.entries()) {
    const [left, bottom, across, up] = event.rect ?? [0, 0, 0, 0];
    if (event.target !== target || x < left || y < bottom || x >= left + across || y >= bottom + up) continue;
    const at = (y - bottom) * across + x - left, patch = await patchOf(event, buffer);
    const after = patch ? [...patch.subarray(at * channels, (at + 1) * channels)] : before;
    const verdict = event.verdicts == null ? (patch ? PASSED : 0) : new Uint8Array(await inflate(event.verdicts))[at];
    if (!event.isStart && (verdict || String(before) !== String(after))) {
      touches.push({ index, event, before, after, rejectedBy: verdict && verdict !== PASSED ? VERDICTS[verdict] : null });
    }
    before = after;
  }
  return touches;
}
