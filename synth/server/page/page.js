// Two panels of settings, A and B, each of which asks /v1/audio/speech for the same text.

const SLIDERS = {
  rate: { step: 0.05, show: (value) => `${value.toFixed(2)}×` },
  pitch: { step: 0.5, show: (value) => `${value > 0 ? "+" : ""}${value} st` },
  volume: { step: 0.05, most: 2, show: (value) => `${value.toFixed(2)}×` },
};
const WAV_RATE_AT = 24, WAV_HEADER = 44, FULL_SCALE = 32768;

const byId = (id) => document.getElementById(id);
const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};
const sides = [];
let turn = 0; // each press of a button takes over from the one before

async function ask(path, options = {}) {
  const key = byId("key").value.trim();
  const headers = { "Content-Type": "application/json", ...(key && { Authorization: `Bearer ${key}` }) };
  const reply = await fetch(path, { ...options, headers }).catch(() => {
    throw new Error("the server does not answer; check that synth serve is still running");
  });
  byId("unlock").hidden = reply.status !== 401;
  if (reply.ok) return reply;
  const isJson = reply.headers.get("Content-Type") === "application/json";
  throw new Error(isJson ? (await reply.json()).error.message : await reply.text());
}

class Side {
  constructor(name, { defaults, choices, ranges }) {
    const root = byId("side").content.firstElementChild.cloneNode(true);
    this.find = (selector) => root.querySelector(selector);
    this.defaults = defaults;
    this.audio = this.find("audio");
    this.controls = {};
    root.id = name.toLowerCase();
    root.setAttribute("aria-label", `Settings ${name}`);
    this.find("h2").textContent = name;
    this.find(".speak").textContent = `Play ${name}`;
    this.find(".speak").onclick = () => play([this]);
    this.find(".save").download = `synth-${root.id}.wav`;
    for (const [setting, [min, max]] of Object.entries(ranges)) {
      const { step, most = max } = SLIDERS[setting];
      const slider = make("input", { type: "range", min, max: Math.max(most, defaults[setting]), step });
      this.add(".sliders", setting, slider, make("output"));
    }
    for (const [setting, names] of Object.entries(choices)) {
      const options = [...new Set([defaults[setting], ...names])].map((each) => new Option(each, each));
      this.add(".menus", setting, make("select", {}, ...options));
    }
    byId("sides").append(root);
  }

  add(group, setting, control, ...after) {
    Object.assign(control, { name: setting, value: this.defaults[setting], oninput: showSettings });
    this.controls[setting] = control;
    this.find(group).append(make("label", {}, make("span", {}, setting), control, ...after));
  }

  /** The settings that differ from the server's own. */
  changes() {
    const changed = Object.entries(this.controls).filter(([name, { value }]) => value !== `${this.defaults[name]}`);
    return Object.fromEntries(changed.map(([name, { value }]) => [name, value]));
  }

  show(other) {
    for (const [name, control] of Object.entries(this.controls)) {
      control.parentElement.classList.toggle("differs", control.value !== other.controls[name].value);
      if (name in SLIDERS) control.nextSibling.value = SLIDERS[name].show(control.valueAsNumber);
    }
    const flags = Object.entries(this.changes()).map(([name, value]) => ` --${name} ${value}`);
    this.find(".flags").textContent = `synth say${flags.join("")}`;
  }

  report(message, isError = false) {
    this.find(".status").textContent = message;
    this.find(".status").classList.toggle("error", isError);
  }

  /** Fetch the speech, and say whether it came. */
  async load() {
    const { signal } = (this.request = new AbortController());
    const body = { input: byId("text").value, ssml: byId("ssml").checked, response_format: "wav", ...this.changes() };
    const started = performance.now();
    this.report("Speaking… The first use of a method can take a minute.");
    try {
      const reply = await ask("v1/audio/speech", { method: "POST", body: JSON.stringify(body), signal });
      const seconds = this.take(await reply.arrayBuffer());
      const warning = reply.headers.get("X-Synth-Warning");
      const took = Math.round(performance.now() - started);
      this.report(`${seconds.toFixed(1)} s of speech in ${took} ms${warning ? `; ${unescaped(warning)}` : ""}`);
      return true;
    } catch (error) {
      this.report(signal.aborted ? "" : error.message, !signal.aborted);
      return false;
    }
  }

  /** Show a WAV file, and return its seconds. One that was streamed does not state its length yet. */
  take(wav) {
    const header = new DataView(wav), samples = new Int16Array(wav, WAV_HEADER);
    header.setUint32(4, wav.byteLength - 8, true);
    header.setUint32(WAV_HEADER - 4, samples.byteLength, true);
    URL.revokeObjectURL(this.audio.src);
    this.audio.src = this.find(".save").href = URL.createObjectURL(new Blob([wav], { type: "audio/wav" }));
    this.find(".save").hidden = false;
    draw(this.find("canvas"), samples);
    return samples.length / header.getUint32(WAV_RATE_AT, true);
  }
}

function unescaped(header) {
  const character = (_, ...codes) => String.fromCodePoint(parseInt(codes.find(Boolean), 16));
  return header.replace(/\\x([\da-f]{2})|\\u([\da-f]{4})|\\U([\da-f]{8})/g, character);
}

function draw(canvas, samples) {
  const pen = canvas.getContext("2d"), { width, height } = canvas;
  pen.clearRect(0, 0, width, height);
  pen.fillStyle = getComputedStyle(canvas).color;
  for (let x = 0; x < width; x++) {
    const column = samples.subarray((x * samples.length) / width, ((x + 1) * samples.length) / width);
    const peak = column.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
    const size = Math.max(height * Math.sqrt(peak / FULL_SCALE), 1);
    pen.fillRect(x, (height - size) / 2, 1, size);
  }
}

function showSettings() {
  sides.forEach((side, place) => side.show(sides[1 - place]));
}

async function play(chosen) {
  const mine = ++turn;
  for (const side of sides) {
    side.request?.abort();
    side.audio.pause();
  }
  await new Promise((resolve) => setTimeout(resolve)); // let the abandoned requests have their last word first
  const loads = chosen.map((side) => side.load());
  for (const [place, { audio }] of chosen.entries()) {
    if (!(await loads[place]) || mine !== turn) continue;
    await new Promise((resolve) => {
      audio.onended = resolve;
      audio.play().catch(resolve);
    });
  }
}

async function start(event) {
  event?.preventDefault();
  try {
    const offer = await (await ask("settings")).json();
    if (!sides.length) sides.push(new Side("A", offer), new Side("B", offer));
    const count = () => {
      const length = [...byId("text").value].length;
      byId("count").textContent = `${length.toLocaleString()} of ${offer.limits.text.toLocaleString()} characters`;
      byId("count").classList.toggle("error", length > offer.limits.text);
    };
    (byId("text").oninput = count)();
    showSettings();
    byId("both").disabled = false;
    byId("problem").textContent = "";
  } catch (error) {
    byId("problem").textContent = byId("unlock").hidden ? error.message : event ? "That is not the key." : "";
  }
}

byId("unlock").onsubmit = start;
byId("both").onclick = () => play(sides);
byId("text").onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) byId("both").click();
};
start();
