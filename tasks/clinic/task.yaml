# A clinic's line: a menu whose branches book an appointment, look one up, take a message or reach a person.
# appointments.csv and hooks.py are samples. Try: phrasewise talk clinic --hooks sample
name: clinic
greeting: Welcome to the sample clinic. In an emergency, hang up and call 9 1 1.
transfer: Let me put you through to the front desk.

slots:
  reason:
    label: request
    values:
      booking: [book, schedule, make an appointment, new appointment, see a doctor, see the doctor]
      reminder: [check, look up, when is my appointment, when my appointment is, what time is my appointment]
      cancellation: [cancel, reschedule]
      message: [prescription, refill]
      registration: [register, new patient]
    examples:  # callers may use other words with the same meaning
      booking:
        - I need to see someone about a pain
        - I'm not feeling well and would like to come in
        - can the doctor fit me in
        - my knee hurts and I need it looked at
        - do you have any openings
        - there is something wrong with my eye
        - I've had a cough and a fever all week
        - my son is sick and has to be seen
        - I'd like to set up a visit
      reminder:
        - I forgot when I'm supposed to come in
        - what day am I booked for
        - can you remind me of my appointment time
        - I want to confirm that I'm still on the schedule
        - when was I meant to come in
      cancellation:
        - I can't make it, something has come up
        - I need to move my appointment to another day
        - I won't be able to come to my appointment
        - can we postpone my visit
        - I have to change the time of my appointment
        - please call off my visit
      message:
        - I'm running out of my medication
        - could the nurse call me back
        - I have a question about my test results
        - please pass something on to my doctor
        - I need more of my pills
      registration:
        - I've never been to your clinic before
        - are you taking new patients
        - I just moved here and need a family doctor
        - how do I sign up with your practice
  name: {type: name}
  member: {type: code, pattern: AA9999, label: member number}
  birth_date: {type: date, prefer: past, label: date of birth}
  visit:
    values:
      checkup: [check up, physical]
      vaccination: [vaccine, flu shot, shot]
      blood test: [blood work]
      consultation: [follow up]
  day: {type: date, min: tomorrow, max: in 60 days, weekdays: Mon-Fri, closed: [Thanksgiving, Christmas]}
  time: {type: time, hours: ["08:00-11:30", "13:00-16:30"], step: 30}
  note: {type: text, label: message}

subtasks:
  reason:
    prompt: Would you like to book, check or cancel an appointment, or leave a message?
    example: book an appointment
    phrases: ["[leave a] {reason} [[an | my | the] appointment]", "I need to check my appointment {reason=reminder}"]
  cancellation:
    when: {reason: cancellation}
    transfer: The front desk will change that for you. One moment.
  name:
    when: {reason: registration}
    prompt: What is your full name? You can spell it, too.
    phrases: ["{name}"]
  registration:
    when: {reason: registration}
    transfer: Thank you. The front desk will sign you up. One moment.
  member:
    prompt: What is your member number? It has two letters and four digits.
    phrases: ["[it's | my number is] {member}"]
  birth_date:
    when: {reason: reminder}
    prompt: What is your date of birth?
    example: March fourth, nineteen eighty five
    phrases: ["[born | born on] {birth_date}"]
  visit:
    when: {reason: booking}
    prompt: Is it for a checkup, a vaccination, a blood test or a consultation?
    phrases: ["[for] [a] {visit}"]
  day:
    when: {reason: booking}
    prompt: Which day would you like?
    example: next Tuesday
    phrases: ["[on | for] {day} [at {time}]"]
    required: [day]
  time:
    when: {reason: booking}
    prompt: At what time?
    phrases: ["[at | around] {time}"]
  note:
    when: {reason: message}
    prompt: What is your message for the nurse?
    phrases: ["{note}"]

lookup:
  when: {reason: reminder}
  file: appointments.csv
  match: {member: member, birth_date: born}
  whole: true  # nothing is told unless both match
  answers:
    - show: a {visit} on {weekday} at {time}
      say: You have {results}.

questions:  # answered at any point of the call
  hours:
    phrases: [(opening | your) hours, (when | what time) (are | do) you (open | close)]
    examples: [are you open on weekends, how late are you there, what days is the clinic open, are you closed for lunch]
    say: We are open Monday to Friday, from 8 to 5, and closed from noon to 1.
  address:
    phrases: [where are you, your address]
    examples: [how do I get to the clinic, what street is the office on, I need directions, where is the clinic located, how do I find you]
    say: We are at 12 Maple Street.

prompts:  # a part in brackets is left out when a slot in it is empty
  read-back: "[That's a {visit} on {day} at {time}][Your message is: {note}]. Your member number is {member}."
