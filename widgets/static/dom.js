// Building elements. Text only ever becomes a text node, so nothing a user wrote is read as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter((child) => child || child === 0));
  return element;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const button = (label, onclick, attributes = {}) => html("button", { type: "button", onclick, ...attributes }, label);

export const uniqueId = () => `ml-${Math.random().toString(36).slice(2)}`;

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Plain text, or a [tag, attributes, children] tree of MathML. */
export function maths(node) {
  if (typeof node === "string") return node;
  const [tag, attributes, children] = node;
  return fill(document.createElementNS("http://www.w3.org/1998/Math/MathML", tag), attributes, children.map(maths));
}

export const prose = (paragraphs) => paragraphs.map((pieces) => html("p", {}, pieces.map(maths)));

/** δ_π and r^f with their subscripts and superscripts. */
export function scripted(text) {
  return text.split(/([_^](?:\{[^}]*\}|[^_^\s,]+))/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    return html(piece[0] === "_" ? "sub" : "sup", {}, piece.slice(1).replace(/^\{|\}$/g, ""));
  });
}

/** Puts `children` in `parent`, moving none that is already in place: a moved element loses focus and the pointer. */
export function arrange(parent, children) {
  for (const child of [...parent.children]) if (!children.includes(child)) child.remove();
  children.forEach((child, index) => {
    if (parent.children[index] !== child) parent.insertBefore(child, parent.children[index] ?? null);
  });
}
