// Access to the document. Text enters it only as text, never as markup.

export const $ = (id) => document.getElementById(id);

export function element(tag, text) {
  const node = document.createElement(tag);
  node.textContent = text;
  return node;
}

// setOptions fills a select with [value, text] pairs. It leaves one alone that
// has them already, so that polling does not close an open menu.
export function setOptions(select, pairs) {
  const present = [...select.options].map((option) => [option.value, option.textContent]);
  if (JSON.stringify(present) !== JSON.stringify(pairs)) {
    select.replaceChildren(...pairs.map(([value, text]) => new Option(text, value)));
  }
}

// showProblem shows a message, or hides the last one if there is none.
export function showProblem(message) {
  $("problem").textContent = message ?? "";
  $("problem").hidden = !message;
}
