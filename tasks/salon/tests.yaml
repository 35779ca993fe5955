# Run these with: phrasewise test salon --hooks sample
- name: books by wishes
  today: 2025-06-11
  needs_hooks: true
  turns:
    - {say: I would like a haircut next week after three, reply: "Tuesday, June 17th at 5:30 PM"}
    - {say: what else do you have, reply: "Wednesday, June 18th at 4:00 PM"}
    - that sounds good
    - "yes"
    - no thanks
  forms: [{flow: booking, slots: {service: haircut, day: 2025-06-18, time: "16:00"}}]
  status: complete

- name: moves one appointment, and cancels another
  today: 2025-06-11
  call: {caller: "+16175550142"}
  needs_hooks: true
  turns:
    - I need to move my Saturday appointment
    - {say: the earliest you have, reply: "Thursday, June 12th at 9:30 AM"}
    - "yes"
    - "yes"
    - I also want to cancel an appointment
    - {say: how much is the manicure, reply: 30 dollars}
    - "yes"
    - yes, cancel it
    - that's all
  forms:
    - {flow: moving, slots: {appointment: a23, day: 2025-06-12, time: "09:30"}}
    - {flow: cancellation, slots: {appointment: a31}}
  status: complete

- name: tells a price
  turns: [{say: how much is a color, reply: 90 dollars}, goodbye]
  status: complete
