// Everything that the page shows. Text from the server is only ever shown as text.
const REASONS = {
  "refused": "you ruled it out",
  "corrected": "you corrected it",
  "question": "it was part of a question",
  "answered": "it was part of a question",
  "condition": "it was part of a condition",
  "aside": "it was said in passing",
  "in-passing": "it was said in passing",
  "turned-down": "you said no to it before",
  "not-heard-well": "it was not heard well",
  "near-miss": "you may have meant something else",
  "unrelated": "you seem to mean something else",
  "part": "it may be part of something longer",
  "limit": "it may be a limit",
  "rival": "there is another possibility",
  "inferred": "it was worked out from your words",
  "unasked": "it was not asked for",
  "hedged": "you did not sound sure",
};

export const element = (id) => document.getElementById(id);

function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

// The transcript's last line, the form's open question and the latest outcome stay in view as their boxes change size.
function scrollToNewest() {
  element("transcript").scrollTop = element("transcript").scrollHeight;
  for (const [box, newest] of [["form", ".asked, .doubtful"], ["results", "li:last-child"]]) {
    const row = element(box).querySelector(newest);
    if (!row) continue;
    const bottomInView = row.offsetTop + row.offsetHeight + 8 - element(box).clientHeight;
    element(box).scrollTop = Math.min(row.offsetTop, bottomInView);
  }
}
const resizes = new ResizeObserver(scrollToNewest);
["transcript", "form", "results"].forEach((id) => resizes.observe(element(id)));

export function showStatus(text, isWarning = false) {
  Object.assign(element("status"), { textContent: text, className: isWarning ? "warning" : "" });
}

// Each button keeps its place, so that the second half of a double click cannot land on another.
export function showControls(inCall) {
  element("talk").disabled = element("type").disabled = inCall;
  element("hang-up").disabled = !inCall;
  allowTyping(inCall);
}

// The focus goes to no button, which the Enter after a late answer would press.
export function allowTyping(isAllowed) {
  Object.assign(element("text"), { value: "", type: "text", disabled: !isAllowed });
  element("send").disabled = !isAllowed;
  if (!isAllowed) element("status").focus();
}

export function clearCall() {
  element("transcript").replaceChildren();
  showForm([]);
}

// Lines go in before `next`, a turn that was typed ahead, or else at the end.
export function addPrompt(text, next) {
  const last = next ? next.previousElementSibling : element("transcript").lastElementChild;
  if (last?.className === "system") last.append(" ", text);
  else element("transcript").insertBefore(make("li", "system", text), next ?? null);
  scrollToNewest();
}

export function addSent(text) {
  const line = element("transcript").appendChild(make("li", "caller sent", text));
  scrollToNewest();
  return line;
}

export function addHeard({ pieces, phrases, typed }, next) {
  const said = pieces.map(({ text, marked }) => (marked ? make("mark", "", text) : text || "\u2026"));
  const notes = phrases.map(({ text, label, confidence, sure, outcome, reasons }) => {
    const why = [...new Set(reasons.map((reason) => REASONS[reason]).filter(Boolean))].join(" and ");
    const verdict = sure ? "" : `, ${outcome === "confirmed" ? "to be confirmed" : "not used"}${why && ` because ${why}`}`;
    const percent = typed ? "" : ` ${Math.round(100 * confidence)}%`;
    return make("small", sure ? "sure" : "doubtful", `${label}: \u201c${text}\u201d${percent}${verdict}`);
  });
  element("transcript").insertBefore(make("li", "caller", ...said, ...notes), next ?? null);
  scrollToNewest();
}

export function showForm(rows) {
  element("slots").replaceChildren(...rows.map(({ label, value, state }) =>
    make("div", state, make("dt", "", label), make("dd", "", value))));
  markForm("");
  scrollToNewest();
}

// `kind` is "unsaved", which takes the ticks away, or "settled", which lets a phone show the outcome in its place.
export function markForm(kind, remark) {
  element("form").className = kind;
  element("form-title").textContent = remark ? `Form: ${remark}` : "Form";
}

// The list outlasts calls. Returns the new entry.
export function addOutcome(title, isSure, rows) {
  const values = rows.filter(({ value }) => value).map(({ label, value }) => `${label}: ${value}`).join("; ");
  const entry = make("li", "", make("strong", isSure ? "sure" : "doubtful", title), make("small", "", values));
  element("outcomes").append(entry);
  element("results").hidden = false;
  scrollToNewest();
  return entry;
}

export function removeOutcome(entry) {
  entry?.remove();
  element("results").hidden = !element("outcomes").childElementCount;
}
