include: [bistro.yaml]
prompts:
  echo: OK, {values}.
  echo-yes-no: OK.
  changed: I changed the {label} from {old} to {value}.
  confirm: Did you say {value}?
  confirm-slot: Did you say {value} for the {label}?
  confirm-meaning: Did you mean {value}?
  choose: '{value} or {rival}?'
  refused:
  - Sorry about that.
  - Sorry. You can say, for example, "{example}".
  ruled-out: OK, no {value}.
  ruled-out-value: OK, not {value}.
  offer: Would {value} do?
  once-more: To be sure, please give me the {label} once more.
  the-rest: Please go on, or say it all again.
  ask-slot: And the {label}?
  choices: You can choose {choices}.
  not-offered-at-all: Sorry, I don't have {said}.
  local-time: All times here are local time.
  keep-secret: For your safety, please don't give me a PIN or a card number unless I ask for it.
  cannot-answer: Sorry, I can't answer that.
  must-be-after: The {label} has to be after {other}.
  must-differ: The {label} cannot be the same as the {other_label}.
  more: Anything else?
  what-else: What else?
  too-few: I need at least {min}. What else?
  removed: I've taken off {value}.
  ask-item: And the {label} for the {item}?
  not-available: Sorry, {said} isn't available.
  no-choices: Sorry, there is no {label} available for that.
  one-moment: One moment, please.
  hook-failed: Sorry, I couldn't reach our system just now.
  try-later: I'm sorry, I can't go on with this now. Please try again later. Goodbye.
  silence:
  - I didn't hear anything.
  - I still can't hear you. You can say, for example, "{example}", or say "help".
  no-match:
  - Sorry, I didn't get that.
  - Sorry, I still didn't get that. You can say, for example, "{example}".
  unsure:
  - Sorry, I want to be sure.
  - Sorry, I'm still not sure. Please say "yes, that's right" or "no".
  gave-up: I'm sorry, I'm having trouble understanding. Please try again later. Goodbye.
  help: You can say, for example, "{example}". At any time, you can correct me, or say "repeat", "go back", "start over" or "cancel".
  example: You can say, for example, "{example}".
  help-private: I need your {label}. At any time, you can say "repeat", "go back", "start over" or "cancel".
  help-optional: You can also say "skip".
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
  no-agent: Sorry, there is nobody that I can put you through to.
  read-back: 'Here is what I have: {values}.'
  review: Is that all correct?
  what-to-change: What should I change?
  saved: All done. Your confirmation code is {code}. Goodbye.
  saved-for-later: Sorry, I couldn't reach our system, so this isn't confirmed yet. I've kept your request, and its reference is {code}. Goodbye.
  save-failed: 'Sorry, I couldn''t save that: {reason}.'
  save-again: Shall I try again?
  not-saved: I'm sorry, nothing was saved. Goodbye.
  lookup-none: I found nothing for {values}.
  lookup-empty: There is nothing in my listings.
  lookup-instead: Here is the closest I have.
  lookup-more: '{count} more'
  lookup-rest: There is also {results}.
  lookup-no-more: That's all I have.
  lookup-unknown: I have no {said} in my listings.
  lookup-no-match: I couldn't find a record that matches all of that.
  another-query: Anything else?
  goodbye: Goodbye.
  labelled: '{label} {value}'
  and: '{first} and {last}'
  or: '{first} or {last}'
  none: none
  item: '{count} {kind}'
  item-with: '{item} with {extras}'
  example-money: twenty dollars and fifty cents
  example-duration: an hour and a half
  example-text: it in your own words
  example-more: that's all
  example-date: June twentieth
  example-month: September twenty twenty eight
  example-name: Dana Wu, W U
  example-time: ten thirty a m
  example-spelling: B as in boy, E as in Edward, N as in Nancy
  example-yes-no: 'yes'
  example-change: change the {label}
  keypad-yes-no: You can also press 1 for yes, or 2 for no.
  keypad-choice: You can also press 1 for the first, 2 for the second, or 3 for neither.
  keypad-menu: You can also press {choices}.
  keypad-item: '{key} for {value}'
  keypad-digits: You can also key it in, and then press the pound key.
  keypad-number: You can also key it in, and then press the pound key.
  keypad-money: You can also key it in, with the star key as the decimal point, and then press the pound key.
  keypad-date: You can also key in two digits for the month and two for the day, and then press the pound key.
  keypad-past-date: You can also key in two digits for the month, two for the day and four for the year.
  keypad-month: You can also key in two digits for the month and two for the year.
  keypad-time: You can also key it in, such as 9 3 0 or 1 4 0 0, and then press the pound key.
  time-up: I'm sorry, this call has gone on too long, and I have to end it here. Goodbye.
  missing-day: Which day in {month}?
  missing-year: '{month} {day} of which year?'
  missing-month-year: '{month} of which year?'
  missing-month: Which month of {year}?
  missing-date: Which day {span}?
  missing-am-pm: Is that {time} AM or PM?
  missing-hour: What time in the {period}?
  missing-spelling: Please spell the first word that I got wrong, or say it all again.
  no-such-date: There is no {said}.
  wrong-weekday: '{said} is a {actual}, not a {weekday}.'
  past-date: '{said} is in the past.'
  too-early: '{said} is too early. The first day I can take is {first}.'
  too-late: '{said} is too far ahead. The last day I can take is {last}.'
  closed-day: We're closed on {said}.
  future-date: '{said} is in the future.'
  past-time: '{said} has already passed today.'
  skipped-time: There is no {said} on that day, since the clocks go forward.
  no-such-time: There is no such time as {said}.
  out-of-hours: '{said} is outside our hours, which are {opens} to {closes}.'
  between-hours: '{said} is outside our hours, which are {hours}.'
  off-step: I can't take {said}. Our times are every {step} minutes.
  out-of-range: I can't take {said}. It has to be from {min} to {max}.
  too-small: I can't take {said}. It has to be at least {min}.
  too-large: I can't take {said}. It has to be at most {max}.
  not-whole: It has to be a whole number.
  wrong-unit: I need the {label} in {unit}.
  too-precise: It can have at most {decimals} decimal places.
  wrong-pattern: I heard {said}, but the {label} should be like {example}.
  secret-length: That makes {count}, and I need {length}.
  wrong-length: I heard {said}. That makes {count}, and I need {length}.
  missing-reference: I don't have the {other} yet.
  not-offered: Sorry, I don't have {said} for the {label}.
  several: I can take only one {label}.
  unclear: I'm not sure that I got all of the {label}.
  no-such-item: I don't have that {label}.
  invalid: I can't take that for the {label}.
