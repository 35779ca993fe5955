# What the system says about a value that is not whole or not valid. Each key is a problem that a slot type reports.

# Partial values: the caller is asked for the missing part only.
missing-name: Do you mean {choices}?
missing-day: Which day in {month}?
missing-year: "{month} {day} of which year?"
missing-month-year: "{month} of which year?"
missing-month: Which month of {year}?
missing-date: Which day {span}?
missing-am-pm: Is that {time} AM or PM?
missing-hour: What time in the {period}?
missing-area-code: And the area code?
missing-street: And the street?
missing-house-number: Which number on {street}?
missing-which-street: Is that {first} or {last}?
missing-mailbox: What comes before the at sign?
missing-domain: And what comes after the at sign?
missing-letters: Please spell the part before the at sign.
missing-spelling: Please spell the first word that I got wrong, or say it all again.

# Impossible values: the question follows again.
no-such-date: There is no {said}.
wrong-weekday: "{said} is a {actual}, not a {weekday}."
past-date: "{said} is in the past."
too-early: "{said} is too early. The first day I can take is {first}."
too-late: "{said} is too far ahead. The last day I can take is {last}."
closed-day: We're closed on {said}.
future-date: "{said} is in the future."
past-time: "{said} has already passed today."
skipped-time: There is no {said} on that day, since the clocks go forward.
no-such-time: There is no such time as {said}.
out-of-hours: "{said} is outside our hours, which are {opens} to {closes}."
between-hours: "{said} is outside our hours, which are {hours}."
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
no-such-number: I heard {said}, and there is no such phone number.
no-caller-number: I can't see the number that you are calling from.
unlisted-street: Sorry, {said} is not among the streets that I have.
not-an-email: That is not a whole email address.
several: I can take only one {label}.
unclear: I'm not sure that I got all of the {label}.
cannot-leave-out: I won't add {said}, but I can't change what a {label} comes with.
no-such-item: I don't have that {label}.
too-many-items: I can take at most {max} in one order.
invalid: I can't take that for the {label}.
