# Run these with: phrasewise test pizza --hooks sample
- name: several pizzas in one breath, and a change to one of them
  turns:
    - a large with ham and olives and two small margheritas
    - make the second one medium
    - that's all
    - pick up
    - 6 1 7 5 5 5 0 1 4 2
    - "yes"
  slots:
    pizzas:
      - {quantity: 1, size: large, toppings: [ham, olives]}
      - {quantity: 2, size: medium, kind: margherita}
    service: pick-up
    phone: "6175550142"
  status: complete

- name: asks for what a pizza lacks, and takes a topping off
  turns:
    - {say: a Hawaiian with bacon and onions, reply: "What size?"}
    - medium
    - take off the onions
  slots:
    pizzas: [{quantity: 1, size: medium, kind: Hawaiian, toppings: [bacon]}]

- name: a change to delivery asks for the address
  turns:
    - one small vegetarian
    - {say: "how long will it take?", reply: half an hour}
    - "no"
    - I'll pick it up
    - {keys: "6175550142"}
    - {say: "actually, delivery", reply: "What is the street address?"}
    - 12 Maple Street
    - "yes"
    - "yes"
  slots:
    pizzas: [{quantity: 1, size: small, kind: vegetarian}]
    service: delivery
    address: 12 Maple Street
    phone: "6175550142"
  status: complete

- name: a very large order is not delivered
  needs_hooks: true
  turns:
    - ten large margheritas and five small Hawaiians
    - that's all
    - {say: delivery, reply: We can deliver at most 12 pizzas, slots: {service: ""}}
