# A voice form that books a table. Edit it, run `phrasewise check` on it, and try it with `phrasewise talk`.
greeting: Welcome to the Corner Bistro.

slots:  # what the form collects
  guests: {type: number, min: 1, max: 12, label: party size}
  day: {type: date, min: today, max: in 60 days}  # also `weekdays: Tue-Sun` and `closed: [Christmas]`
  time: {type: time, hours: "11:30-22:00", step: 15}  # `hours` tells that "seven" is 7 p.m.
  seating:
    values:  # each value, with further ways to say it
      inside: [indoors]
      terrace: [outside, outdoors]
      bar: [counter]
    examples:  # optional: whole sentences, so that callers can use other words with the same meaning
      inside: [in the dining room, somewhere warm and out of the wind]
      terrace: [we'd like some fresh air, out on the patio in the sun]
      bar: [on the stools where the drinks are served, near the bartender]
  name: {type: name}

rules:  # parts of templates, used as <wish>
  wish: I'd like | I want | we need

# The questions, asked in this order. One that the caller has already answered is skipped.
# In a template, `a | b` is a choice, (brackets) group, [square ones] may be left out, and {guests} fills a slot.
# Keep the quotes around templates: without them, YAML takes the brackets for its own.
subtasks:
  party:
    prompt: How many people is the table for?
    example: four people  # offered to a caller who is not understood
    phrases:  # picked out in any order, from amid any other speech
      - "[for] {guests} [people | guests]"
      - "under {name}"
    required: [guests]  # so a name is kept if it is given, and not asked for
    fillers:  # optional: talk that you expect, and that fills nothing
      - "<wish> a table"
  when:
    prompt: Which day, and what time?
    example: tomorrow at seven thirty
    phrases:
      - "[on | for] {day}"
      - "[at | around] {time}"
  where:
    prompt: Would you like to sit inside, on the terrace or at the bar?
    phrases:
      - "[on the | at the] {seating}"

questions:  # optional: fixed answers, at any point of the call
  parking:
    phrases: [parking, "(can | do) I park"]
    examples: [where do I leave the car, is there a garage nearby]
    say: There is free parking behind the bistro.

prompts:  # optional: your own wording in place of the system's
  ask-slot.day: For which day?
  ask-slot.time: At what time?
  read-back: "A table for {guests}[ under {name}], on {day} at {time}. Seating: {seating}."  # [a part] needs its slots
  review: Shall I book the table?

# More that a task can have. The manual's page on task files explains each key.
#
# open: {weekdays: Tue-Sun, hours: "11:00-22:00"}
# transfer: {say: Let me find someone., to: "+16175550100", when: {open: yes}, otherwise: Nobody is here now.}
# facts: {points: {type: number}}     # what your own system knows, for prompts and branches
# slots:
#   extras: {values: [cake, flowers], many: true}
#   deposit: {type: money}            # other types: list, month, duration, digits, spelling, text, yes_no
#   mobile: {type: phone}             # also `type: email`
#   home: {type: address, streets_file: streets.txt}  # or `streets: [...]`; with neither, any street
#   tip: {type: number, decimals: 1}
#   stay: {type: number, unit: night}
#   voucher: {type: code, pattern: AA9999}
#   pin: {type: digits, length: 4, secret: true}
#   born: {type: date, prefer: past}
#   member: {values_file: members.csv, column: number, alias_column: nickname, private: true}
#   second_day: {type: date, same_as: {day: [the same day]}}
#   booking: {fields: {day: {type: date}, guests: {type: number}}, show: "{guests} on {day}", keep: true}
#   dishes: {type: items, each: [dish, portion], count: quantity}
# subtasks:                           # these also take: sentences, listen, hint
#   heater: {when: {seating: terrace}, prompt: "With a heater?", phrases: ["{heater}"], optional: true}
#   full: {when: {seating: bar}, say: The bar takes no bookings.}
# lookup: {when: {...}, file: bookings.csv, match: {member: number}, whole: true, answers: [...]}
# flows:                              # in place of `subtasks`, for several requests in a call
#   points: {label: hear my points, phrases: [points], needs: [sign_in], save: false, review: false, subtasks: {...}}
#                                     # a step of a flow may also have `end: true`, or `go: ANOTHER_FLOW`
#
# Other keys at the top: name, version, include, grammars, anywhere, fillers, cues, constraints, pronunciations,
# settings, timezone, sample_call.
