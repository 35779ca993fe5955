name: shop
version: 1
greeting: Hello.
timezone: America/Chicago
transfer: One moment.
include: [thresholds.yaml]
grammars: [seats.jsgf]
slots:
  reason:
    values: [order, listing, hours, complaint, card]
    examples:
      complaint: [the fudge that you sent was stale, I am not happy with my last box, your driver was rude]
      card: [I would like to join your loyalty scheme, how do I become a member, sign me up for the club]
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
  holder: {type: name}
  since: {type: month, prefer: past}
  visits: {type: number, min: 1, max: 30, unit: visit}
  title: {values_file: shows.csv, column: title, private: true}
  seat: {values: [stalls, circle]}
questions:
  parking: {phrases: [parking], say: Behind the shop.}
  allergy: {examples: [is it safe for someone with a nut allergy, do your sweets contain gluten], say: Ask at the counter.}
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
  holder: {when: {reason: card}, prompt: "Your name?", phrases: ["{holder}"]}
  since: {when: {reason: card}, prompt: "Since when?", phrases: ["[since] {since}"]}
  visits: {when: {reason: card}, prompt: "How many visits?", phrases: ["{visits}"]}
lookup:
  - when: {reason: listing}
    file: shows.csv
    match: {title: title}
    whole: true
    answers: [{show: "{theater}", say: "At {results}."}]
