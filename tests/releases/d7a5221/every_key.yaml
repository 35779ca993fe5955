name: shows
version: 1
greeting: Hello.
include: [thresholds.yaml]
grammars: [seats.jsgf]
slots:
  title: {values_file: shows.csv, column: title, alias_column: also}
  first: {type: date, min: today, prefer: future, label: first day}
  last: {type: date, same_as: {first: [the same day]}}
  hour: {type: time, hours: "11:00-23:00"}
  seat: {values: {stalls: [downstairs], circle: []}}
  count: {type: number, min: 1, max: 9}
  card: {type: digits, length: [4, 6]}
  name: {type: spelling, length: 3}
  member: {type: yes_no}
rules:
  ticket: ticket <num=one> | tickets <num=many>
anywhere: ["{count} <ticket num=many>"]
fillers: ["I'd like"]
subtasks:
  what:
    prompt: Which show?
    example: Jaws
    phrases: ["{title}", "<seats>", "<front> {seat=circle} {prior=-1}", "{only=typed} where {ask=where}"]
    fillers: [to see]
    sentences: ["to see {title}"]
    required: [title]
    listen: {silence_s: 5, complete_s: 0.6, incomplete_s: 1.5, longest_s: 15}
  when: {prompt: "When for {title}?", phrases: ["[from] {first}", "until {last}", "at {hour}"], required: [first]}
  card: {prompt: "Card?", phrases: ["{card}"], optional: true}
  name: {prompt: "Initials?", phrases: ["{name}"]}
  member: {prompt: "A member?", phrases: ["{member}"]}
constraints:
  - {slots: last, after: first, say: Too early.}
lookup:
  file: shows.csv
  match: {title: title, first: days}
  answers:
    - {when: {ask: where}, given: [title], show: "{theater}", say: "At {results}."}
    - {show: "{title}", say: "{results}."}
pronunciations: {rialto: R IY AE L T OW}
prompts:
  no-match: [Pardon?, 'Try "{example}".']
  ask-slot.first: Which day?
  echo: "{values}, good."
  out-of-hours: Not {said}, only {opens} to {closes}.
