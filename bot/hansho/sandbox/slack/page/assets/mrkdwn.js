// Slack's mrkdwn, as nodes.

import { h } from "./dom.js";
import { at, nameOf, setup } from "./session.js";

const EMOJI = {
  bell: "🔔", black_circle: "⚫", black_large_square: "⬛", large_blue_circle: "🔵", large_green_circle: "🟢",
  large_orange_circle: "🟠", large_purple_circle: "🟣", large_purple_square: "🟪", large_red_square: "🟥",
  large_yellow_circle: "🟡", large_yellow_square: "🟨", loudspeaker: "📢", mega: "📣", ocean: "🌊", question: "❓",
  red_circle: "🔴", rotating_light: "🚨", warning: "⚠️", white_check_mark: "✅", white_circle: "⚪", x: "❌",
};
const STYLES = { "*": "strong", _: "em", "~": "s", "`": "code" };
// As in Slack, a marker that touches a letter, Japanese ones included, is only a character.
const EDGE = String.raw`\s\u200b!-/:-@\[-\x60{-~`;
const INLINE = new RegExp(
  String.raw`<([^<>\n]+)>|(?<![^${EDGE}])([*_~\x60])(?!\2)((?:<[^<>\n]+>|[^\n<]){1,3000}?)\2(?![^${EDGE}])`,
  "g",
);

const unescape = (text) => text.replace(/&(lt|gt|amp);/g, (_, name) => ({ lt: "<", gt: ">", amp: "&" })[name]);
const withEmoji = (text) => text.replace(/:([a-z_]+):/g, (code, name) => (Object.hasOwn(EMOJI, name) ? EMOJI[name] : code));

export const isSafeLink = (url) => /^(https?:\/\/|mailto:|tel:)/i.test(url);

export function link(url, label) {
  if (!isSafeLink(url)) return label;
  const staysHere = url.startsWith(`${location.origin}/archives/`);
  return h("a", { href: url, target: !staysHere && "_blank", rel: "noopener noreferrer" }, label);
}

function reference(inside) {
  const [target, ...rest] = inside.split("|");
  const label = unescape(rest.join("|"));
  const id = target.slice(1);
  const mention = (text, mine) => h("span", { class: mine ? "mention mine" : "mention" }, text);
  if (target.startsWith("@")) return mention(`@${nameOf(id)}`, id === at.user);
  if (target.startsWith("#")) return mention(`#${setup.channels[id] ?? (label || id)}`);
  if (target.startsWith("!date")) return label;
  if (target.startsWith("!")) return mention(label || `@${id}`, true);
  return isSafeLink(target) ? link(unescape(target), label || unescape(target)) : unescape(`<${inside}>`);
}

function inline(text) {
  const nodes = [];
  let done = 0;
  for (const match of text.matchAll(INLINE)) {
    const [whole, inside, marker, styled] = match;
    nodes.push(withEmoji(unescape(text.slice(done, match.index))));
    if (inside) nodes.push(reference(inside));
    else nodes.push(h(STYLES[marker], {}, marker === "`" ? unescape(styled) : inline(styled)));
    done = match.index + whole.length;
  }
  return [...nodes, withEmoji(unescape(text.slice(done)))];
}

function paragraphs(text) {
  const runs = text.split(/((?:^(?:>|&gt;).*(?:\n|$))+)/m);
  return runs.map((run, index) =>
    index % 2 ? h("blockquote", {}, inline(run.replace(/^(>|&gt;) ?/gm, "").trimEnd())) : inline(run),
  );
}

export function mrkdwn(text) {
  const parts = text.split(/```\n?([^]+?)\n?```\n?/);
  return parts.map((part, index) => (index % 2 ? h("pre", {}, unescape(part)) : paragraphs(part)));
}

// A Block Kit text object.
export function textOf({ type, text, emoji }) {
  if (type === "mrkdwn") return mrkdwn(text);
  return emoji === false ? unescape(text) : withEmoji(unescape(text));
}
