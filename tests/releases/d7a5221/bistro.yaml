# A voice form that books a table. Edit it, run `phrasewise check` on it, and try it with `phrasewise talk`.
greeting: Welcome to the Corner Bistro.

slots:  # what the form collects
  guests: {type: number, min: 1, max: 12, label: party size}
  day: {type: date, min: today}
  time: {type: time, hours: "11:30-22:00"}  # `hours` tells that "seven" is 7 p.m.
  seating:
    values:  # each value, with further ways to say it
      inside: [indoors]
      terrace: [outside, outdoors]
      bar: [counter]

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

prompts:  # optional: your own wording in place of the system's
  ask-slot.day: For which day?
  ask-slot.time: At what time?
  review: Shall I book the table?
