# A bank's payment line: an account, a secret PIN, and the payees and limit that the bank's own system knows.
# Without hooks nothing checks the PIN. Try: phrasewise talk bank --hooks sample (account 12345678, PIN 4217)
name: bank
greeting: Welcome to the sample bank.
transfer: Let me find someone to help you.

slots:
  reason:
    label: request
    values:
      payment: [pay, pay a bill, send money]
      lost card: [stolen card, lost my card, card was stolen, card is lost]
      opening hours: [hours, branch hours]
      card renewal: [renew my card]
    examples:  # callers may use other words with the same meaning
      payment:
        - I have a bill that is due
        - I need to settle up with the utility company
        - I owe my landlord for this month
        - can you send some money to the phone company
        - I'd like to take care of an invoice
      lost card:
        - somebody took my purse with my cards in it
        - I can't find my debit card anywhere
        - my wallet is missing
        - I was robbed and they got my bank card
        - please block my card, it's gone
        - I left my card in a taxi
      opening hours:
        - when does the branch close
        - are you open on weekends
        - how early can I come in to the bank
        - what time do you open
      card renewal:
        - my card is about to expire
        - my card has run out and I need another
        - the date on my card has passed
        - when will I get a card to replace my expiring one
  name: {type: name}
  expiry: {type: month, min: 1 year ago, label: expiry date}
  account: {type: digits, length: 8, label: account number}
  pin: {type: digits, length: 4, secret: true, label: PIN}
  payee:
    values:
      electricity: [electric, power]
      water: []
      gas: []
      phone: [telephone]
      rent: [landlord]
      credit card: []
  amount: {type: money, min: 1, max: 5000}
  day: {type: date, min: today, max: in 90 days, label: payment date}

subtasks:
  reason:
    prompt: Would you like to make a payment, report a lost card, or hear our opening hours?
    example: make a payment
    phrases: ["[make a | report a] {reason}"]
  lost_card:
    when: {reason: lost card}
    transfer: I'll put you through to our card team now.
  opening_hours:
    when: {reason: opening hours}
    say: Our branches are open Monday to Friday, from 9 to 5.
  card:
    when: {reason: card renewal}
    prompt: What is the name on the card, and when does it expire?
    phrases: ["{name}", "[it expires [in]] {expiry}"]
  card_renewal:
    when: {reason: card renewal}
    transfer: Thank you. Our card team will send you a new one. One moment.
  account:
    prompt: What is your eight-digit account number?
    phrases: ["[it's | my number is] {account}"]
  pin:
    prompt: Please say or key in your four-digit PIN.
    phrases: ["[it's] {pin}"]
  payee:
    when: {reason: payment}
    prompt: Which bill would you like to pay?
    example: the water bill
    phrases: ["[to | for] [the | my] {payee} [bill | company]"]
  amount:
    when: {reason: payment}
    prompt: How much?
    phrases: ["{amount}"]
  day:
    when: {reason: payment}
    prompt: On what day should I send it?
    example: today
    phrases: ["[on] {day}"]

questions:
  fee:
    phrases: [(a | any | the) (fee | fees | charge)]
    examples: [will this cost me anything, do I have to pay extra for this service, is the service free]
    say: Payments are free.

prompts:
  read-back: That's a payment of {amount} for {payee}, on {day}, from account {account}.
  review: Shall I make the payment?
  saved: Your payment is set up. Its reference is {code}. Goodbye.
