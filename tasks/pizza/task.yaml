# A pizza order: several pizzas, each with a size and toppings of its own, for pick-up or delivery.
# hooks.py is a sample. Try: phrasewise talk pizza --hooks sample
name: pizza
greeting: Welcome to the sample pizzeria.

slots:
  pizzas: {each: [size, kind, toppings], count: quantity, label: pizza}
  quantity: {type: number, min: 1, max: 10}
  size:
    values: {small: [], medium: [regular], large: [big]}
  kind:
    values: {margherita: [margarita, plain, cheese], Hawaiian: [], vegetarian: [veggie], supreme: [the works]}
  toppings:
    values:
      ham: []
      olives: [black olives]
      mushrooms: [mushroom]
      pepperoni: []
      onions: [onion]
      peppers: [green peppers]
      sausage: []
      bacon: []
      pineapple: []
      extra cheese: []
    many: true
  service:
    values:
      pick-up: [pick up, pick it up, pick them up, collect, carry out, take out]
      delivery: [deliver, delivered, deliver it]
  address: {type: text}
  phone: {type: digits, length: 10, label: phone number}

pronunciations:
  margherita: M AA R G ER IY T AH

rules:
  pizza: pizza | pizzas | pie | pies

subtasks:
  order:
    prompt: What would you like?
    example: a large with ham and olives, and two small margheritas
    phrases:
      - "[{quantity} | a] ({size} [{kind}] | {kind}) [<pizza>]"
      - "({quantity} | a {quantity=1}) <pizza> | make (that | it) {quantity}"
      - "[with] {toppings}"
    fillers: ["<pizza>"]
    required: [size]
  service:
    prompt: Is that for pick-up or delivery?
    phrases: ["[for] {service}"]
  address:
    when: {service: delivery}
    prompt: What is the street address?
    example: 12 Maple Street
    phrases: ["[it's | to] {address}"]
  phone:
    prompt: What is your phone number?
    phrases: ["[it's | my number is] {phone}"]

questions:
  prices:
    phrases: [how much, (price | prices | cost)]
    say: A small is 9 dollars, a medium 12 and a large 15. Each topping is a dollar more.
  waiting:
    phrases: [how long, when will it (be ready | arrive | come)]
    say: It takes about half an hour.

prompts:
  ask-slot.size: What size?
  read-back: That's {pizzas}, for {service}[ to {address}]. Your phone number is {phone}.
  review: Shall I place the order?
  saved: Thank you. Your order number is {code}. Goodbye.
