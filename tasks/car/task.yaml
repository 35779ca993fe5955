# The car reservation of Kawahara, Lee and Juang (1998). The offices in locations.csv are a sample.
name: car
greeting: Welcome to the car reservation line.
sample_call: sample/call.txt

slots:
  pickup_location:
    label: pick-up location
    values_file: locations.csv
    column: location
    alias_column: also called
  pickup_date: {type: date, label: pick-up date, min: today}
  pickup_time: {type: time, label: pick-up time, hours: "07:00-20:00"}
  dropoff_location:
    label: return location
    values_file: locations.csv
    column: location
    alias_column: also called
    same_as:
      pickup_location:
        - same (place | location | city | airport | office | spot) [as [the] pickup]
        - where I (pick | picked) it up
        - round trip
        - "{only=typed} {weak=yes} (same [one] | [right | back] here)"
  dropoff_date: {type: date, label: return date, min: today}
  dropoff_time:
    type: time
    label: return time
    hours: "07:00-20:00"
    same_as:
      pickup_time: [same time, "{only=typed} {weak=yes} same"]
  car_type:
    label: car type
    values:
      economy: [subcompact, cheapest]
      compact: [small car]
      midsize: [mid size, intermediate, medium size]
      standard: []
      full-size: [large car]
      luxury: [premium]
      convertible: []
      minivan: [mini van, van]
      SUV: [sport utility]
      pickup truck: [pick up truck, truck]
  name: {type: spelling}
  account_number: {type: digits, length: [4, 5, 6, 7, 8, 9, 10, 11, 12]}

rules:
  car: it | one | (the | a | this | that | my) [rental] (car | vehicle)
  i_need: I'd like | I would like | I want | I need | I'll need | I will need
  at: at | around | about | by | at (around | about) | no later than
  pick_up: (pick | picking) [<car>] up [<car>] | pickup [<car>] | (get | getting | collect | take) <car>
  from: from | (starting | beginning | start | {only=typed} (starts | begin | begins)) [on | from | at | <date_is>]
  give_back: >-
    (return | returning) [<car>] | (drop | dropping) [<car>] off [<car>] | dropoff | (bring | bringing | give | have) <car> back
    | (be | coming) back | (leave | leaving) <car>
    | {only=typed} (returned | (drop | dropping) [<car>] [back off] | dropped off
      | (turn | turning | hand | check) [<car>] in
      | (take | taking | hand | handing | giving | get | send | bring | give | brought) [<car>] back
      | back (on | by) {prior=-1} | (done | finished) [with <car>] | (last | final) (day | date) [<is>]
      | (end | finish) (<car> | (the | my) (rental | reservation)) | (drop off | dropoff | return) (of | for | <is>))
  until: >-
    until | till | til | to | up (to | until | till) | upto | through | thru | (end | ending) [on | <date_is>]
    | {only=typed} (until | till | til | untill | through) [about | around | at least | on]
    | {only=typed} (ends | finishes | finishing) [on]
  is: is | (will | would | should | to) be | to
  date_is: (date | day) [<is>]
  time_is: time [<is> | of]
  pickup_place: "[the] {pickup_location} [airport {prior=-2}]"
  return_place: "[the] {dropoff_location} [airport {prior=-2}]"
  # Once the caller speaks of the return, the place, date and time that follow belong to it.
  return_when: >-
    [on | by | <date_is>] {dropoff_date} [[at | by | around {prior=-1}] {dropoff_time}]
    | [<at> | <time_is>] {dropoff_time} [[on] {dropoff_date}]
  # A time belongs to the date beside it.
  pickup_moment: >-
    {only=typed} ({pickup_date} [<at>] {pickup_time} | (<at> {pickup_time} [on] | {pickup_time} on) {pickup_date})
  return_moment: >-
    {only=typed} ([on] {dropoff_date} [<at>] {dropoff_time}
    | (<at> {dropoff_time} [on] | {dropoff_time} on) {dropoff_date})
  # A count and its noun agree in number, so "one drivers" is never searched.
  count: (one | a) <num=one> | (two | three | four | five | six | seven | eight) <num=many>
  party: (driver | passenger | person | suitcase) <num=one> | (drivers | passengers | suitcases) <num=many>

# Any answer may fill these. With no word for their role, places, dates and times go to the slot that was asked for.
anywhere:
  - "[<pick_up>] [in | at | from] <pickup_place>"
  - "[<pick_up> [<date_is>]] [on | for | by | <from>] {pickup_date}"
  - "[<pick_up> [<time_is>] | <i_need> <car>] [<at> | <from>] {pickup_time}"
  - to <return_place>
  - <give_back> ([in | at | to] <return_place> [<return_when>] | <return_when> [(in | at) <return_place>])
  - <until> ({dropoff_date} [(at | by) {dropoff_time}] | {dropoff_time} [on] {dropoff_date})
  - (until | till) {dropoff_time}
  - (for | and) {dropoff_date} {prior=-1}
  - "[a | an] {car_type} [car]"
  # Rarer ways, which are understood when typed but would cost accuracy in speech.
  - "[<pick_up>] [on | <from>] <pickup_moment>"
  - "{only=typed} [on | by] {dropoff_date} {prior=-2}"
  - "{only=typed} {dropoff_date} (<is> | for | as) [when (I | I'll | I will) | the | my] <give_back> {prior=-1}"
  - "{only=typed} {pickup_date} (<is> | for | as) [when (I | I'll | I will) | the | my] <pick_up> {prior=-1}"
  - "{only=typed} [<at>] {pickup_time} [for [the] | [is when] (I | I'll | I will)] <pick_up> {prior=-2}"
  - "{only=typed} (from | {prior=-4}) {pickup_time} (to | until | till) {dropoff_time}"

fillers:
  - (<i_need> [to] | (I will | I'll) [be]) [(rent | reserve | use | keep) <car> | <car>]
  - "[for | with] <count num=?n> <party num=?n>"
  - (<pick_up> | <give_back>) {prior=-3}

subtasks:
  pickup_location:
    prompt: Where would you like to pick up the car?
    example: Boston
    phrases: ["[in | at | from | (flying | going) (to | into)] <pickup_place>"]
  pickup_date:
    prompt: On what date will you pick it up?
    example: next Friday
    phrases: ["[on | <from>] {pickup_date} [<at> {pickup_time}]"]
    required: [pickup_date]
  pickup_time:
    prompt: At what time?
    example: ten thirty a m
    phrases: ["[<at>] {pickup_time}"]
  dropoff_location:
    prompt: Where will you return it?
    example: same place
    phrases: ["[in | at | to] <return_place>", "on {dropoff_date}", "<at> {dropoff_time}", <return_moment>]
    required: [dropoff_location]
  dropoff_date:
    prompt: On what date will you return it?
    example: the following Monday
    phrases:
      - "[on | by | <until>] {dropoff_date} [<at> {dropoff_time}]"
      - "[<at>] {dropoff_time}"
      - "[in | at] <return_place>"
      - <return_moment>
    required: [dropoff_date]
  dropoff_time:
    prompt: At what time will you return it?
    example: five p m
    phrases: ["[<at> | <until>] {dropoff_time}", "[on] {dropoff_date}", "[in | at] <return_place>", <return_moment>]
    required: [dropoff_time]
  car_type:
    prompt: What type of car would you like?
    example: a compact, an SUV or a minivan
    phrases:
      - "[a | an] {car_type} [car]"
      - "{only=typed} a pickup {car_type=pickup truck}"
      - "{only=typed} something (small {car_type=compact} | cheap {car_type=economy})"
  name:
    prompt: Please spell your last name.
    example: S M I T H
    phrases: ["{name}"]
    listen: {complete_s: 1.2}
  account_number:
    prompt: What is your account number? If you have none, say skip.
    example: four two one seven
    phrases: ["{account_number}"]
    fillers: ["[my] [account] number is"]
    optional: true
    listen: {complete_s: 1.0}

constraints:
  - slots: [dropoff_date, dropoff_time]
    after: [pickup_date, pickup_time]
    say: The return must come after the pick-up.

questions:
  hours:
    phrases: [(opening | your) hours, (when | what time) (are | do) you (open | close)]
    say: Our offices are open every day from 7 AM to 8 PM.

prompts:
  not-offered.pickup_location: &no_office Sorry, we have no office in {said}.
  not-offered.dropoff_location: *no_office
  read-back: >-
    That's one {car_type} for {name}[, account {account_number}].
    You pick it up in {pickup_location} on {pickup_date} at {pickup_time},
    and return it in {dropoff_location} on {dropoff_date} at {dropoff_time}.
  review: Shall I book it?
  saved: Your car is booked. Your confirmation code is {code}. Goodbye.
