# Run these with: phrasewise test parcel --hooks sample
- name: tracks a parcel that is held, and pays its fee
  today: 2025-06-11
  call: {caller: "+16175550142"}
  needs_hooks: true
  turns:
    - where is my parcel
    - {say: seven three nine two zero four one five, reply: customs fee of 4 dollars and 95 cents}
    - "yes"
    - two zero four eight one six
    - four two one seven
    - "yes"
    - {say: what is my balance, reply: You have 85 dollars}
    - no thanks
  forms: [{flow: fee, slots: {number: "73920415", account: "204816"}}]
  status: complete

- name: changes a delivery, with a question in between, and then rates the service
  today: 2025-06-11
  needs_hooks: true
  turns:
    - I want to change my delivery
    - four zero eight eight one five six two
    - on Friday
    - {say: first track my parcel, reply: on its way}
    - at the front door
    - yes, and I would like to leave feedback
    - five stars
    - that's all, thank you
  forms:
    - {flow: redelivery, slots: {number: "40881562", day: 2025-06-13, place: front door}}
    - {flow: feedback, slots: {rating: "5"}}
  status: complete

- name: reaches a person by day
  today: 2025-06-11 10:00
  turns: [I want to speak to a person]
  status: transferred
  to: "+16175550100"

- name: and is told the hours at night
  today: 2025-06-11 21:00
  turns: [{say: I want to speak to a person, reply: Our office is closed}]

- name: a parcel goes to a new address, with notices to the caller's own number
  needs_hooks: true
  call: {caller: "+16175550142"}
  turns:
    - I'd like to redirect a parcel
    - "40881562"
    - it's fourteen thirty North Elm Street, apartment four B
    - {say: "no, fourteen twenty", reply: "1420 North Elm Street, Apt 4B"}
    - by text
    - {say: this number, reply: "with notices to 617-555-0142"}
    - {say: "yes", reply: confirmation code}

- name: notices go to an email address
  needs_hooks: true
  turns:
    - can you forward my package
    - "40881562"
    - 57 Oak Rd
    - email
    - {say: dana dot wu at example dot com, reply: "D A N A, dot, W U, at example dot com"}
  slots: {number: "40881562", address: 57 Oak Road, notice: email, email: dana.wu@example.com}
