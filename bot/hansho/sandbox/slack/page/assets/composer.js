// Typing messages and commands. These boxes are never redrawn, so an update cannot wipe them.

import { byId, h } from "./dom.js";
import { toast } from "./overlays.js";
import { act } from "./server.js";
import { at, setup, words } from "./session.js";

const MENTION = new RegExp(`[@＠](hansho|${words("name")})`, "gi");

// Japanese input turns a typed slash into a full-width one.
const normalised = (text) => text.trim().replace(/^／/, "/");

function refusal(text, thread) {
  const [name] = text.split(/\s/);
  if (!text.startsWith("/")) return null;
  if (thread) return words("failure.command_in_thread");
  return setup.commands.includes(name) ? null : words("failure.unknown_command", { name });
}

async function send(input, thread) {
  const text = normalised(input.value);
  if (!text) return;
  if (refusal(text, thread)) return toast(refusal(text, thread));
  const channel = at.place === "direct" ? at.user : at.place;
  input.value = "";
  const { ok } = text.startsWith("/")
    ? await act("command", { channel, text })
    : await act("say", { channel, thread, text: text.replace(MENTION, `<@${setup.bot}>`) });
  if (!ok) input.value ||= text;
}

class Suggestions {
  list = byId("suggestions");
  lines = [];
  active = -1;

  constructor(input) {
    this.input = input;
    input.addEventListener("input", () => this.offer(normalised(input.value)));
    input.addEventListener("blur", () => this.offer(""));
    input.addEventListener("keydown", (event) => this.#key(event));
    // Pressing the list must not take the focus from the box, which would close the list.
    this.list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  offer(typed) {
    const matches = typed ? setup.suggestions.filter(([line]) => line.startsWith(typed)) : [];
    const row = ([line, about], index) =>
      h("li", { id: `suggestion-${index}`, role: "option", onclick: () => this.#take(line) }, h("b", {}, line), " ", h("span", {}, about));
    this.lines = matches.map(([line]) => line);
    this.list.replaceChildren(...matches.map(row));
    this.list.hidden = !matches.length;
    this.#activate(-1);
  }

  #take(line) {
    this.input.value = `${line} `;
    this.offer("");
  }

  #activate(index) {
    this.active = index;
    [...this.list.children].forEach((row, each) => (row.ariaSelected = String(each === index)));
    this.list.children[index]?.scrollIntoView({ block: "nearest" });
    this.input.setAttribute("aria-activedescendant", this.list.children[index]?.id ?? "");
  }

  #key(event) {
    const count = this.lines.length;
    if (!count || event.isComposing) return;
    if (event.key === "ArrowDown") this.#activate((this.active + 1) % count);
    else if (event.key === "ArrowUp") this.#activate((Math.max(this.active, 0) + count - 1) % count);
    else if (event.key === "Escape") this.offer("");
    else if (["Enter", "Tab"].includes(event.key) && this.active >= 0) this.#take(this.lines[this.active]);
    else return;
    event.preventDefault();
  }
}

export function startComposers(timeline, replies) {
  const [message, reply] = ["composer", "reply"].map((id) => byId(id).querySelector("input"));
  const suggestions = new Suggestions(message);
  message.placeholder = words("compose_hint");
  reply.placeholder = words("reply");
  byId("slash").addEventListener("click", () => {
    message.value ||= "/";
    message.focus();
    suggestions.offer("/");
  });
  message.form.addEventListener("submit", (event) => {
    event.preventDefault();
    suggestions.offer("");
    timeline.toEnd();
    send(message, null);
  });
  reply.form.addEventListener("submit", (event) => {
    event.preventDefault();
    replies.toEnd();
    send(reply, at.thread);
  });
}
