# What the system says. A task overrides any of these under `prompts:`; docs/dialogue.md explains how.
# A list escalates: its first wording is for the first time in a row, its last for every later time.

# Taking values
echo: OK, {values}.
echo-yes-no: OK.
changed: I changed the {label} from {old} to {value}.
confirm: Did you say {value}?
confirm-slot: Did you say {value} for the {label}?
choose: "{value} or {rival}?"
refused:
  - Sorry about that.
  - Sorry. You can say, for example, "{example}".
ask-slot: And the {label}?
must-be-after: The {label} has to be after {other}.
must-differ: The {label} cannot be the same as the {other_label}.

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
gave-up: I'm sorry, I'm having trouble understanding. Please try again later. Goodbye.

# Commands
help: You can say, for example, "{example}". At any time, you can correct me, or say "repeat", "go back", "start over" or "cancel".
example: You can say, for example, "{example}".
help-optional: You can also say "skip".
wait: Take your time.
back: Let's go back.
no-way-back: This is the first question.
skipped: We'll skip that.
cannot-skip: Sorry, I need that to go on.
start-over: Let's start over.
confirm-start-over: Do you want to start over?
cancelled: OK, I've cancelled that. Goodbye.
confirm-cancel: Do you want to cancel?

# The end of a form
read-back: "Here is what I have: {values}."
review: Is that all correct?
what-to-change: What should I change?
saved: All done. Your confirmation code is {code}. Goodbye.
save-failed: "Sorry, I couldn't save that: {reason}."
save-again: Shall I try again?
not-saved: I'm sorry, nothing was saved. Goodbye.

# Look-ups
lookup-none: I found nothing for {values}.
lookup-empty: There is nothing in my listings.
lookup-instead: Here is the closest I have.
lookup-more: "{count} more"
another-query: Anything else?
goodbye: Goodbye.

# Pieces of other prompts
labelled: "{label} {value}"
and: "{first} and {last}"
example-date: June twentieth
example-time: ten thirty a m
example-spelling: B as in boy, E as in Edward, N as in Nancy
example-yes-no: "yes"
example-change: change the {label}
