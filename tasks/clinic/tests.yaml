# Run these with: phrasewise test clinic --hooks sample
- name: books a checkup
  today: 2025-06-11
  turns:
    - I'd like to book an appointment
    - K X 4 2 1 7
    - a checkup
    - next Tuesday at nine thirty
    - "yes"
  slots: {reason: booking, member: KX4217, visit: checkup, day: 2025-06-17, time: "09:30"}
  status: complete

- name: offers the nearest day and time that it has
  today: 2025-06-11
  turns:
    - I need a flu shot
    - K X 4 2 1 7
    - {say: June fifteenth, reply: "Would Monday, June 16th do?"}
    - "yes"
    - {say: ten forty in the morning, reply: "Would 10:30 AM do?"}
    - yes please
    - that's right
  slots: {reason: booking, member: KX4217, visit: vaccination, day: 2025-06-16, time: "10:30"}
  status: complete

- name: tells of an appointment only when both answers match
  turns:
    - when is my appointment
    - K X 4 2 1 7
    - {say: June twentieth nineteen sixty two, reply: I couldn't find a record}
    - K X 4 2 1 7
    - {say: March fourth nineteen eighty five, reply: You have a checkup on Tuesday}
    - no thanks
  status: complete

- name: a cancellation goes to a person
  turns: [I need to cancel]
  status: transferred

- name: takes a message, and answers a question on the way
  turns:
    - leave a message
    - {say: "what are your hours?", reply: Monday to Friday}
    - R F 6 0 9 3
    - Please call me back about my results
    - "yes"
    - "yes"
  slots: {reason: message, member: RF6093, note: Please call me back about my results}
  status: complete

- name: blood tests are early
  today: 2025-06-11
  needs_hooks: true
  turns:
    - book a blood test
    - K X 4 2 1 7
    - {say: tomorrow, reply: "You can choose 8:00 AM, 8:30 AM or 9:00 AM"}
    - eight thirty
    - "yes"
  slots: {reason: booking, member: KX4217, visit: blood test, day: 2025-06-12, time: "08:30"}
  status: complete
