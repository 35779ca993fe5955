# Run these with: phrasewise test bank --hooks sample
- name: pays a bill
  today: 2025-06-11
  turns:
    - I want to make a payment
    - 1 2 3 4 5 6 7 8
    - four two one seven
    - the water bill
    - forty two dollars and sixty cents
    - on Friday
    - "yes"
  slots: {reason: payment, account: "12345678", pin: "4217", payee: water, amount: "42.60", day: 2025-06-13}
  status: complete

- name: the same on the keypad
  today: 2025-06-11
  turns: [{keys: "1"}, {keys: "12345678"}, {keys: "4217"}, {keys: "2"}, {keys: "42*60#"}, {keys: "0613#"}, {keys: "1"}]
  slots: {reason: payment, account: "12345678", payee: water, amount: "42.60", day: 2025-06-13}
  status: complete

- name: a lost card goes to a person
  turns: [I lost my card]
  status: transferred

- name: gives its opening hours
  turns:
    - {say: "what are your opening hours?", reply: Monday to Friday}
    - no thanks
  status: complete

- name: checks the PIN and the balance, and offers this caller's payees
  needs_hooks: true
  turns:
    - pay a bill
    - {keys: "12345678"}
    - {keys: "1111", reply: That PIN is not right}
    - {keys: "4217", reply: "You can choose electricity, water or rent"}
    - the rent
    - {say: nine hundred dollars, reply: There isn't that much, slots: {amount: ""}}
