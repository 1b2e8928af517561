// Block Kit's blocks, for messages, modals and the Home tab alike.

import { h, newId, reconcile } from "./dom.js";
import { drawField } from "./fields.js";
import { isSafeLink, link, mrkdwn, textOf } from "./mrkdwn.js";
import { confirmed, openMenu } from "./overlays.js";
import { act } from "./server.js";
import { words } from "./session.js";

const inputs = new WeakMap();
const absent = (key, name) => h("p", { class: "absent" }, words(key, { name }));

export function drawImage({ slack_file: file, image_url: url, alt_text: alt }) {
  const id = file?.id ?? (file?.url ?? url).match(/^http:\/\/127\.0\.0\.1:\d+\/(?:page\/)?files\/(\w+)/)?.[1];
  if (!id) return absent("outside_image", alt);
  const src = `/page/files/${id}`;
  return h("a", { href: src, target: "_blank", class: "picture" }, h("img", { src, alt }));
}

function richText(part) {
  const inside = (part.elements ?? []).map(richText);
  if (part.type === "rich_text_list") return h(part.style === "ordered" ? "ol" : "ul", {}, inside.map((each) => h("li", {}, each)));
  if (part.elements) return h({ rich_text_quote: "blockquote", rich_text_preformatted: "pre" }[part.type] ?? "div", {}, inside);
  if (part.type === "link") return link(part.url, part.text ?? part.url);
  if (part.type === "user") return mrkdwn(`<@${part.user_id}>`);
  return part.style?.bold ? h("strong", {}, part.text) : part.text;
}

// One list of blocks that follows its message or view through edits.
export class Blocks {
  node = h("div", { class: "blocks" });

  constructor({ isForm = false } = {}) {
    this.isForm = isForm;
  }

  show(blocks, version) {
    this.version = version;
    reconcile(this.node, blocks, (block) => block.block_id ?? blocks.indexOf(block), (block, old) => this.#block(block, old));
  }

  // The input blocks, each as `{block, field, error}`.
  get inputs() {
    return [...this.node.children].map((node) => inputs.get(node)).filter(Boolean);
  }

  #block(block, old) {
    const text = (object, tag = "div") => h(tag, { class: "text" }, textOf(object));
    const element = (each) => (each.type === "image" ? drawImage(each) : this.#control(block, each));
    switch (block.type) {
      case "header":
        return text(block.text, "h3");
      case "divider":
        return h("hr");
      case "section": {
        const fields = block.fields && h("div", { class: "fields" }, block.fields.map((each) => text(each)));
        const accessory = block.accessory && h("div", { class: "accessory" }, element(block.accessory));
        return h("div", { class: "section" }, h("div", {}, block.text && text(block.text), fields), accessory);
      }
      case "context":
        return h("div", { class: "context" }, block.elements.map((each) => (each.type === "image" ? drawImage(each) : text(each))));
      case "actions":
        return h("div", { class: "actions" }, block.elements.map(element));
      case "image":
        return h("figure", {}, block.title && text(block.title, "figcaption"), drawImage(block));
      case "input":
        return this.#input(block, inputs.get(old));
      case "rich_text":
        return h("div", { class: "text" }, richText(block));
      default:
        return absent("not_drawn", block.type);
    }
  }

  #input(block, old) {
    const [id, labelId, errorId] = [newId(), newId(), newId()];
    const { element } = block;
    const field = drawField(element, { id, "aria-labelledby": labelId, "aria-describedby": errorId });
    const same = old?.block.element.action_id === element.action_id && old.block.element.type === element.type;
    if (same) field.write(old.field.read());
    if (block.dispatch_action) this.#dispatch(block, element, field);
    const error = h("p", { id: errorId, class: "error", role: "alert" });
    field.node.addEventListener("input", () => error.replaceChildren());
    const node = h(
      "div",
      { class: "input" },
      h("div", {}, h("label", { id: labelId, for: id }, textOf(block.label)), block.optional && h("small", {}, words("optional"))),
      field.node,
      block.hint && h("small", {}, textOf(block.hint)),
      error,
    );
    inputs.set(node, { block, field, error });
    return node;
  }

  #control(block, element) {
    if (element.type === "button") return this.#button(block, element);
    if (element.type === "overflow") return this.#overflow(block, element);
    if (element.type === "workflow_button") return absent("not_drawn", element.type);
    const field = drawField(element, { "aria-label": element.placeholder?.text ?? words("choose") });
    this.#dispatch(block, element, field);
    return field.node;
  }

  #dispatch(block, element, field) {
    let accepted = field.read();
    field.node.addEventListener("change", async () => {
      const value = field.read();
      if (await this.#tell("choose", block, element, { value })) accepted = value;
      else field.write(accepted);
    });
  }

  #button(block, element) {
    const onclick = async () => {
      node.ariaBusy = "true";
      await this.#tell("press", block, element, {}, element.url);
      node.ariaBusy = null;
    };
    const attributes = { type: "button", class: `button ${element.style ?? ""}`, "data-action": element.action_id };
    const node = h("button", { ...attributes, "aria-label": element.accessibility_label, onclick }, textOf(element.text));
    return node;
  }

  #overflow(block, element) {
    const items = element.options.map(({ text, value, url }) => [textOf(text), () => this.#tell("choose", block, element, { value }, url)]);
    const attributes = { type: "button", class: "button", "aria-label": words("more"), "aria-haspopup": "menu" };
    const node = h("button", { ...attributes, onclick: () => openMenu(node, items) }, "⋯");
    return node;
  }

  async #tell(name, { block_id }, { action_id, confirm }, details, url) {
    // Read before the confirmation, which may stay open across an edit.
    const { version } = this;
    if (!(await confirmed(confirm))) return false;
    if (url && isSafeLink(url)) window.open(url, "_blank", "noopener,noreferrer");
    const typed = this.isForm ? this.inputs.filter(({ block }) => block.element.type !== "file_input") : [];
    const values = Object.fromEntries(typed.map(({ block, field }) => [block.block_id, field.read()]));
    return (await act(name, { version, block_id, action_id, values, ...details })).ok;
  }
}
