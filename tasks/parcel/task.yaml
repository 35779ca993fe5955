# A parcel line with several flows: it tracks a parcel, takes a fee, moves or redirects a delivery and asks how it went.
# hooks.py is a sample. Try: phrasewise talk parcel --hooks sample --caller +16175550142 (parcels 40881562 and 73920415)
name: parcel
greeting: Welcome to the sample parcel service[, {customer.first_name}].
open: {weekdays: Mon-Fri, hours: "09:00-17:00", closed: [Christmas]}
transfer:
  say: One moment, I'll find someone to help you.
  to: "+16175550100"
  when: {open: yes}
  otherwise: Our office is closed now. We are here Monday to Friday, from nine to five.

facts:
  customer: {fields: {first_name: {type: name}}}
  parcel:
    fields:
      status: {values: [on its way, held, delivered]}
      due: {type: date}
      fee: {type: money}
  balance: {type: money}

slots:
  number: {type: digits, length: 8, label: tracking number, keep: true}
  account: {type: digits, length: 6, label: account number}
  pin: {type: digits, length: 4, secret: true, label: PIN}
  day: {type: date, min: tomorrow, max: in 14 days, weekdays: Mon-Sat, label: delivery day}
  place:
    values:
      front door: [door, porch]
      neighbor: [next door, neighbour]
      parcel shop: [shop]
  address: {type: address, label: new address}
  notice:
    values: {text message: [text, SMS, phone], email: [e-mail, mail]}
  mobile: {type: phone, label: mobile number}
  email: {type: email, label: email address}
  agreed: {type: yes_no, label: consent}
  rating: {type: number, min: 1, max: 5}

flows:
  sign_in:  # it has no phrases, so only a flow that needs it starts it
    subtasks:
      account: {prompt: "What is your six-digit account number?", phrases: ["[it's] {account}"]}
      pin: {prompt: "And your PIN?", phrases: ["[it's] {pin}"]}

  tracking:
    label: track a parcel
    phrases: ["track [a | my] [parcel | package]", where is my (parcel | package)]
    examples:
      - has my order been shipped
      - when will my package arrive
      - I'm still waiting for a delivery
      - I'd like the status of a shipment
      - my box hasn't come yet
    save: false
    subtasks:
      number: &number {prompt: "What is the eight-digit tracking number?", phrases: ["[it's | number] {number}"]}
      tell: {say: "That parcel is {parcel.status}[, and is due on {parcel.due}]."}
      held: {when: {parcel.status: held}, say: "There is a customs fee of {parcel.fee}."}
      agreed: {when: {parcel.status: held}, prompt: "Would you like to pay it now?", phrases: ["{agreed}"]}
      release: {when: {agreed: yes}, go: fee}

  fee:
    label: pay a customs fee
    phrases: ["pay [a | the | my] [customs] (fee | duty)"]
    examples: [I owe customs for a package, I need to settle the import charges, there is an import tax to pay]
    needs: [sign_in]
    subtasks:
      number: *number
      none: {when: {parcel.fee: {known: no}}, say: There is nothing to pay on that parcel., end: true}
    prompts:
      read-back: That's {parcel.fee} from account {account}, for parcel {number}.
      review: Shall I pay it?

  redelivery:
    label: change a delivery
    phrases: ["(change | move | reschedule) [a | the | my] delivery", redeliver, redelivery]
    examples:
      - I won't be home when it comes
      - can you bring it on another day
      - I missed the driver
      - please leave my package somewhere else
    subtasks:
      number: *number
      too_late: {when: {parcel.status: delivered}, say: That parcel has been delivered already., end: true}
      day: {prompt: "On which day shall we bring it?", example: next Tuesday, phrases: ["[on | to | for] {day}"]}
      place:
        prompt: Shall we leave it at the front door, with a neighbor, or at a parcel shop?
        phrases: ["[at | with] [the | a | my] {place}"]
    prompts:
      read-back: "We'll bring parcel {number} on {day}, to the {place}."

  redirect:
    label: send a parcel to a new address
    phrases: ["(redirect | forward) [a | my] (parcel | package)", "change (the | my) address", "[a] (new | different) address"]
    examples: [I have moved house, the address on my order is wrong, can it go to my office instead]
    subtasks:
      number: *number
      too_late: {when: {parcel.status: delivered}, say: That parcel has been delivered already., end: true}
      address: {prompt: "What is the new street address?", phrases: ["[it's | to] {address}"]}
      notice: {prompt: "Shall we send you notices by text message or by email?", phrases: ["[by] {notice}"]}
      mobile: {when: {notice: text message}, prompt: "To which number?", phrases: ["[it's | to] {mobile}"]}
      email: {when: {notice: email}, prompt: "What is your email address?", phrases: ["[it's | to] {email}"]}
    prompts:
      read-back: "We'll send parcel {number} to {address}, with notices to [{mobile}][{email}]."

  balance:
    label: hear your balance
    phrases: ["[my] balance"]
    examples: [how much credit have I got, what is left in my account, how much money do I have with you]
    needs: [sign_in]
    subtasks:
      tell: {say: "You have {balance} in your account."}
      low: {when: {balance: {below: 20}}, say: That is nearly used up.}

  feedback:
    label: rate our service
    phrases: ["rate (you | your service)", "[give | leave] feedback"]
    review: false
    subtasks:
      rating: {prompt: "From one to five, how did we do?", phrases: ["{rating} [stars]"]}
    prompts:
      saved: Thank you for telling us.

questions:
  hours:
    phrases: [(opening | your) hours, (when | what time) (are | do) you (open | close)]
    say: Our office is open Monday to Friday, from nine to five.
