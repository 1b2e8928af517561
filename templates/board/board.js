"use strict";

const EVERY_MS = 2000;
const LOST_AFTER_MS = 7000;
const SMALLEST_SCALE = 0.62;

const root = document.documentElement;
const picture = document.getElementById("picture");
const shown = new Map();
let heardAt = picture.firstElementChild ? Date.now() : 0;

function show(html) {
  const fresh = document.createElement("template");
  fresh.innerHTML = html;
  if (!picture.firstElementChild) picture.append(fresh.content.cloneNode(true));
  let hasChanged = false;
  for (const part of fresh.content.querySelectorAll("[data-part]")) {
    const name = part.dataset.part;
    if (shown.get(name) === part.outerHTML) continue;
    shown.set(name, part.outerHTML);
    const old = picture.querySelector(`[data-part="${name}"]`);
    const opened = [...old.querySelectorAll("details[open]")].map((each) => each.id);
    for (const each of part.querySelectorAll("details")) each.open = opened.includes(each.id);
    old.replaceWith(part);
    hasChanged = true;
  }
  if (hasChanged) fit();
}

// Nobody scrolls a wall: the type shrinks until all of it is in view.
function fit() {
  if (picture.querySelector("details[open]")) return;
  for (let scale = 1.3; scale >= SMALLEST_SCALE; scale -= 0.02) {
    root.style.setProperty("--scale", scale);
    if (root.scrollHeight <= innerHeight || matchMedia("(max-width: 999px)").matches) return;
  }
}

// By the wall clock, so that a machine that wakes from sleep does not trust what it last showed.
function judge() {
  document.body.classList.toggle("lost", Date.now() - heardAt > LOST_AFTER_MS);
}

async function ask() {
  try {
    const signal = AbortSignal.timeout(LOST_AFTER_MS);
    const response = await fetch(document.body.dataset.source, { cache: "no-store", signal });
    document.getElementById("refused").hidden = response.status !== 401;
    // A proxy's own page is no answer, whatever its status.
    const version = response.ok && response.headers.get("X-Board-Version");
    if (version && version !== document.body.dataset.version) location.reload();
    else if (version) {
      show(await response.text());
      heardAt = Date.now();
    }
  } catch (failure) {
    console.warn("the server did not answer", failure);
  }
  judge();
  setTimeout(ask, EVERY_MS);
}

addEventListener("resize", fit);
setInterval(judge, 1000);
fit();
ask();
