// Nodes are only ever built from elements and text, never parsed from HTML, so no message can inject markup.

export const byId = (id) => document.getElementById(id);

export function h(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}

// Writing the same text again would make a screen reader repeat it.
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

let serial = 0;
export const newId = () => `part-${++serial}`;

const drawn = new WeakMap();

// Makes the children match the items. An unchanged item keeps its node, and with it focus, selection and typing.
// `draw(item, old)` may update the old node and return it.
export function reconcile(parent, items, keyOf, draw) {
  const before = drawn.get(parent) ?? new Map();
  const after = new Map();
  const focused = document.activeElement;
  let lostFocus;
  for (const item of items) {
    const key = keyOf(item);
    const signature = JSON.stringify(item);
    const old = before.get(key);
    const node = old?.signature === signature ? old.node : draw(item, old?.node);
    if (old && old.node !== node && old.node.contains(focused)) lostFocus = node;
    after.set(key, { signature, node });
  }
  for (const [key, { node }] of before) if (after.get(key)?.node !== node) node.remove();
  let next = parent.firstChild;
  for (const { node } of after.values()) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
  // Focus never moves to a redrawn button: it may now mean something else.
  lostFocus?.querySelector("input, textarea, select")?.focus({ preventScroll: true });
  drawn.set(parent, after);
}
