name: shop
version: 1
greeting: Hello.
transfer: One moment.
include: [thresholds.yaml]
grammars: [seats.jsgf]
slots:
  reason: {values: [order, listing, hours, complaint]}
  boxes: {each: [size, extras], count: quantity, label: box}
  quantity: {type: number, min: 1, max: 9}
  size: {values: [small, large]}
  extras: {values: [nuts, fudge], many: true, min: 1}
  weight: {type: number, decimals: 1}
  tip: {type: money, min: 0, max: 50}
  wait: {type: duration, min: 30 minutes, max: 3 hours}
  day: {type: date, min: today, max: in 60 days, weekdays: Tue-Sun, closed: [Christmas]}
  hour: {type: time, hours: ["11:00-14:00", "17:00-22:00"], step: 15}
  member: {type: code, pattern: AA9999}
  pin: {type: digits, length: 4, secret: true, label: PIN}
  note: {type: text}
  title: {values_file: shows.csv, column: title, private: true}
  seat: {values: [stalls, circle]}
questions:
  parking: {phrases: [parking], say: Behind the shop.}
cues:
  refusal: [eighty six the]
subtasks:
  reason: {prompt: "What for?", phrases: ["{reason}"]}
  hours: {when: {reason: hours}, say: Until ten.}
  complaint: {when: {reason: [complaint]}, transfer: Let me find the manager.}
  title: {when: {reason: listing}, prompt: "Which show?", phrases: ["{title}", "<seats>", "<front> {seat=circle}"], required: [title]}
  boxes: {when: {reason: order}, prompt: "Which boxes?", phrases: ["[{quantity} | a] {size} [box | boxes]", "[with] {extras}"], required: [size]}
  weight: {when: {reason: order}, prompt: "How heavy?", phrases: ["{weight}"], optional: true}
  tip: {when: {reason: order}, prompt: "A tip?", phrases: ["{tip}"]}
  wait: {when: {reason: order}, prompt: "How long?", phrases: ["{wait}"]}
  when: {when: {reason: order}, prompt: "When?", phrases: ["[on] {day}", "at {hour}"]}
  member: {when: {reason: order}, prompt: "Your number?", phrases: ["{member}"]}
  pin: {when: {reason: order}, prompt: "Your PIN?", phrases: ["{pin}"]}
  note: {when: {reason: order}, prompt: "A note?", phrases: ["{note}"]}
lookup:
  - when: {reason: listing}
    file: shows.csv
    match: {title: title}
    whole: true
    answers: [{show: "{theater}", say: "At {results}."}]
