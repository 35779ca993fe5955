# What the system says. A task overrides any of these under `prompts:`; docs/dialogue.md explains how.
# A list escalates: its first wording is for the first time in a row, its last for every later time.

# Taking values
echo: OK, {values}.
echo-yes-no: OK.
changed: I changed the {label} from {old} to {value}.
confirm: Did you say {value}?
confirm-slot: Did you say {value} for the {label}?
confirm-meaning: Did you mean {value}?
choose: "{value} or {rival}?"
refused:
  - Sorry about that.
  - Sorry. You can say, for example, "{example}".
ruled-out: OK, no {value}.
ruled-out-value: OK, not {value}.
once-more: To be sure, please give me the {label} once more.
the-rest: Please go on, or say it all again.
ask-slot: And the {label}?
choices: You can choose {choices}.
can-spell: You can also spell it.
not-offered-at-all: Sorry, I don't have {said}.
local-time: All times here are local time.
keep-secret: For your safety, please don't give me a PIN or a card number unless I ask for it.
cannot-answer: Sorry, I can't answer that.
must-be-after: The {label} has to be after {other}.
must-differ: The {label} cannot be the same as the {other_label}.

# Several values, and several things ordered
more: Anything else?
what-else: What else?
too-few: I need at least {min}. What else?
removed: I've taken off {value}.
ask-item: And the {label} for the {item}?

# Offers and records
offer: Would {value} do?
nothing-suits: I have nothing that fits that. This is the nearest outside it.
nothing-later: I have nothing later.
nothing-earlier: I have nothing earlier.
nothing-fits: Sorry, I have no {label} that fits that.
no-more-offers: Sorry, I have nothing else for the {label}.
several-fit: I have {count} that fit.
which-one: Which {field}?
field-answer: The {field} is {value}.
field-answers: For {record}, the {field} is {value}.

# Several requests
menu: How can I help you?
next-request: "Now for your next request: {request}."
resume: "Back to your earlier request: {request}."
noted: I'll come to that next.
cannot-undo: That has been saved already, and I can't take it back.
too-many-requests: Please ask me for that again when we have finished these.

# The owner's systems
fact-unknown: Sorry, I don't have the {fact}.
not-available: Sorry, {said} isn't available.
no-choices: Sorry, there is no {label} available for that.
one-moment: One moment, please.
hook-failed: Sorry, I couldn't reach our system just now.
try-later: I'm sorry, I can't go on with this now. Please try again later. Goodbye.

# When the caller is not heard. After the last wording, the call ends with `gave-up`.
silence:
  - I didn't hear anything.
  - I still can't hear you. You can say, for example, "{example}", or say "help".
no-match:
  - Sorry, I didn't get that.
  - Sorry, I still didn't get that. You can say, for example, "{example}".
unsure:
  - Sorry, I want to be sure.
  - Sorry, I'm still not sure. Please say "yes, that's right" or "no".
yes-unclear:
  - Sorry, is that a yes, or should I change something?
  - Sorry, I have to be sure. Please say just "yes", or tell me what to change.
gave-up: I'm sorry, I'm having trouble understanding. Please try again later. Goodbye.

# Commands
help: You can say, for example, "{example}". At any time, you can correct me, or say "repeat", "go back", "start over" or "cancel".
example: You can say, for example, "{example}".
help-private: I need your {label}. At any time, you can say "repeat", "go back", "start over" or "cancel".
help-text: Just tell me the {label} in your own words. At any time, you can say "repeat", "go back", "start over" or "cancel".
help-optional: You can also say "skip".
spelled: That is {letters}.
nothing-to-spell: I have nothing to spell yet.
wait: Take your time.
back: Let's go back.
no-way-back: This is the first question.
skipped: We'll skip that.
cannot-skip: Sorry, I need that to go on.
start-over: Let's start over.
confirm-start-over: Do you want to start over?
cancelled: OK, I've stopped here, and nothing from this call was saved. Goodbye.
cannot-cancel: Sorry, I can't change or cancel anything that was booked before this call.
confirm-cancel: Do you want to cancel?
confirm-transfer: Do you want to speak to a person?
putting-through: One moment, I'll put you through.
no-agent: Sorry, there is nobody that I can put you through to.

# The end of a form
read-back: "Here is what I have: {values}."
review: Is that all correct?
what-to-change: What should I change?
saved: All done. Your confirmation code is {code}. Goodbye.
saved-for-later: Sorry, I couldn't reach our system, so this isn't confirmed yet. I've kept your request, and its reference is {code}. Goodbye.
save-failed: "Sorry, I couldn't save that: {reason}."
save-again: Shall I try again?
not-saved: I'm sorry, nothing was saved. Goodbye.

# Look-ups
lookup-none: I found nothing for {values}.
lookup-empty: There is nothing in my listings.
lookup-instead: Here is the closest I have.
lookup-more: "{count} more"
lookup-rest: There is also {results}.
lookup-no-more: That's all I have.
lookup-unknown: I have no {said} in my listings.
lookup-no-match: I couldn't find a record that matches all of that.
another-query: Anything else?
goodbye: Goodbye.

# Pieces of other prompts
labelled: "{label} {value}"
and: "{first} and {last}"
or: "{first} or {last}"
none: none
unknown: not known
day-at-time: "{day} at {time}"
item: "{count} {kind}"
item-with: "{item} with {extras}"
example-money: twenty dollars and fifty cents
example-duration: an hour and a half
example-text: it in your own words
example-phone: six one seven, five five five, oh one four two
example-email: dana dot wu at example dot com
example-address: 1420 North Elm Street
example-more: that's all
example-date: June twentieth
example-month: September twenty twenty eight
example-name: Dana Wu, W U
example-time: ten thirty a m
example-spelling: B as in boy, E as in Edward, N as in Nancy
example-yes-no: "yes"
example-change: change the {label}

# The keypad, which is offered after two misses
keypad-yes-no: You can also press 1 for yes, or 2 for no.
keypad-choice: You can also press 1 for the first, 2 for the second, or 3 for neither.
keypad-menu: You can also press {choices}.
keypad-item: "{key} for {value}"
keypad-digits: You can also key it in, and then press the pound key.
keypad-phone: You can also key it in, with the area code, and then press the pound key.
keypad-number: You can also key it in, and then press the pound key.
keypad-money: You can also key it in, with the star key as the decimal point, and then press the pound key.
keypad-date: You can also key in two digits for the month and two for the day, and then press the pound key.
keypad-past-date: You can also key in two digits for the month, two for the day and four for the year.
keypad-month: You can also key in two digits for the month and two for the year.
keypad-time: You can also key it in, such as 9 3 0 or 1 4 0 0, and then press the pound key.

# Served calls
time-up: I'm sorry, this call has gone on too long, and I have to end it here. Goodbye.
