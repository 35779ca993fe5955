# A salon's line: it books by wishes, and lists, moves and cancels the caller's own appointments.
# hooks.py is a sample. Try: phrasewise talk salon --hooks sample --caller +16175550142 --today 2025-06-11
name: salon
greeting: Hello[ {customer.first_name}], and welcome to the sample salon.
transfer: Let me put you through to the front desk.

facts:
  customer: {fields: {first_name: {type: name}}}
  bookings: {type: text}  # the caller's appointments, in a sentence

slots:
  service:
    values: &services
      haircut: [cut, trim, hair cut]
      color: [coloring, colour, highlights]
      blow dry: [blowout, blow out]
      manicure: [nails]
  day: {type: date, min: tomorrow, max: in 60 days, weekdays: Tue-Sat}
  time: {type: time, hours: "09:00-18:00", step: 30}
  appointment:  # its records come from the hook `choices`
    fields:
      service: {values: *services}
      day: {type: date}
      time: {type: time}
      stylist: {type: name}
      price: {type: money}
    show: "your {service} on {day} at {time}"
  treatment:  # and these from a table
    values_file: prices.csv
    fields: {service: {values: *services}, price: {type: money}, length: {type: duration}}
    show: "a {service}"

flows:
  booking:
    label: book an appointment
    phrases: ["book [an | a] [appointment | {service}]", "(make | schedule) an appointment", "(need | want | get | like) a {service}"]
    examples:
      - can you fit me in
      - do you have any openings
      - I'd like to come in
      - I need my hair done
      - have you got anything free
      - what's the earliest you can do
    subtasks:
      service: {prompt: "Is it for a haircut, a color, a blow dry or a manicure?", phrases: ["[for] [a] {service}"]}
      day: &day {prompt: "Which day would you like?", example: the earliest you have, phrases: ["[on | for] {day}"]}
      time: &time {prompt: "At what time?", phrases: ["[at | around] {time}"]}
    prompts:
      read-back: That's a {service} on {day} at {time}.
      review: Shall I book it?

  listing:
    label: hear your appointments
    phrases: ["when is my [next] appointment", "(list | check | hear | what are) my appointments"]
    examples: [what have I got booked, I forgot when I'm coming in, do I have anything scheduled, remind me of my bookings]
    subtasks:
      none: {when: {bookings: {known: no}}, say: I have no appointments under this number., end: true}
      tell: {say: "You have {bookings}."}

  moving:
    label: move an appointment
    phrases: ["(move | reschedule | postpone) [an | my | the] [appointment]", "change (an | my | the) appointment"]
    examples: [can I come on another day instead, I need a different time for my visit, can we push my booking back]
    subtasks:
      appointment: &which {prompt: "Which appointment?", phrases: ["[my | the] {appointment}"]}
      day: *day
      time: *time
    prompts:
      read-back: I'll move {appointment} to {day} at {time}.
      review: Shall I do that?

  cancellation:
    label: cancel an appointment
    phrases: ["cancel [an | my | the] [appointment]"]
    examples: [I can't make it any more, please call off my visit, I won't be coming, take me off the schedule]
    subtasks:
      appointment: *which
    prompts:
      read-back: That's {appointment}.
      review: Shall I cancel it?

  prices:
    label: hear our prices
    phrases: [price, prices, "how much (is | are | for | does)"]
    examples: [what do you charge, what does it cost, is it expensive]
    save: false
    subtasks:
      treatment: {prompt: "For which service?", phrases: ["[for] [a] {treatment}"]}
      tell: {say: "A {treatment.service} is {treatment.price}, and takes {treatment.length}."}

prompts:
  no-choices.appointment: I have no appointments under this number.
  nothing-suits.appointment: I can't find an appointment like that.
  offer.appointment: Do you mean {value}?
