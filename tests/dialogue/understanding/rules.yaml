# An example for each rule: the question, the caller's turn, what comes of it, and any filled slots.
# Without the rule, something else would.
# In a turn, `word~0.4` was heard with that probability. In a result, `?` marks what is confirmed, and `!` what is unfinished.
task: |
  slots:
    car: {values: [compact, minivan, SUV]}
    city: {values: [Austin, Boston, Miami, Village Bistro]}
    day: {type: date}
    time: {type: time}
    seats: {type: number}
    deposit: {type: money}
    extras: {values: [maps, chains, racks], many: true}
    name: {type: spelling}
    insured: {type: yes_no}
    reason: {values: {rental: [rent], move: [], payment: [pay]}}
  questions:
    hours: {phrases: [are you open], say: Always.}
  subtasks:
    reason: {prompt: "How may I help you?", phrases: ["{reason}"]}
    car: {prompt: "Which car?", phrases: ["{car}"]}
    city: {prompt: "Where?", phrases: ["[in] {city}"]}
    day: {prompt: "Which day?", phrases: ["[on] {day}"]}
    time: {prompt: "What time?", phrases: ["[at] {time}"]}
    seats: {prompt: "How many?", phrases: ["{seats} [seats]"]}
    deposit: {prompt: "How much?", phrases: ["{deposit}"]}
    extras: {prompt: "Which extras?", phrases: ["{extras}"]}
    name: {prompt: "Spell your name.", phrases: ["{name}"]}
    insured: {prompt: "Insurance?", phrases: ["{insured}"]}
rules:
  after-a-refusal: [car, I don't want a compact, "not compact"]
  after-an-exclusion: [car, anything but a compact, ""]
  after-a-bare-no: [car, no SUVs, "not SUV"]
  listed-with-a-refused-value: [extras, no maps or chains, "not maps, not chains"]
  further-from-a-refusal: [car, I don't want a compact in Boston, "Boston?, not compact"]
  before-a-rejection: [car, compact is too small, "not compact"]
  rejected-in-the-next-clause: [car, "a compact? That's too small", "compact?"]
  no-with-nothing-to-correct: [car, "no, SUV", "SUV?"]
  in-a-question: [city, "how much is a minivan?", ""]
  in-an-enquiry: [car, "do you have a minivan?", "minivan?"]
  before-a-question: [car, "the minivan, how much is that?", "minivan?"]
  in-a-fixed-question: [day, "are you open on Sunday?", ""]
  with-a-condition: [car, if it's a minivan, "minivan?"]
  in-an-aside: [car, my sister lives in Boston, ""]
  in-a-subordinate-clause: [reason, the least I can pay, "payment?"]
  said-to-somebody-else: [day, "honey, Friday", "2025-06-13?"]
  a-participle: [reason, I'm moving away, "move?"]
  an-introduction: [city, this is Austin, ""]
  a-weak-value-in-an-aside: [time, my son is 7, ""]
  one-word-amid-much-talk: [reason, my landlord raised everyone's rent yet again without any warning letter, "rental?"]
  outside-any-phrase: [reason, "7", "7?"]
  a-past-date: [car, it broke yesterday, "2025-06-10?"]
  a-weak-value-amid-unknown-words: [time, I have two dogs, ""]
  an-unasked-change: [day, Austin weather, "Austin?", {city: Boston}]
  an-unasked-value-amid-talk: [day, some neighbours drive a battered old minivan, "minivan?"]
  a-faint-command: [car, cancel~0.3, ""]
  a-governed-command: [car, don't cancel, ""]
  a-command-word-in-talk: [car, my back hurts, ""]
  a-command-that-is-not-alone: [car, what lovely weather, ""]
  a-command-that-opens-a-question: [car, "can I cancel later?", ""]
  discarding-with-words-left-over: [car, "cancel?", "cancel?"]
  a-no-to-something-else: [insured, my wife said no, ""]
  an-unsure-no: [insured, "yes, no", "no?"]
  a-yes-to-something-else: [insured, she said yes, ""]
  an-approval-for-other-ends: [insured, "that's right?", ""]
  an-okay-that-opens-a-sentence: [insured, "okay, what does it cost?", ""]
  a-yes-amid-unknown-words: [insured, yes bananas, "yes?"]
  a-yes-with-a-reservation: [insured, "yes, but", "yes?"]
  torn-from-an-expression: [seats, a five year old, "seats!"]
  part-of-a-written-word: [seats, 44%, "seats!"]
  another-currency: [deposit, €40, "deposit!"]
  two-words-for-one-name: [name, Dana Wu, "name!"]
  a-longer-name: [city, Miami 2, "city!"]
  a-word-that-a-name-also-has: [city, some quiet village somewhere, ""]
  runs-into-noise: [city, Austin~0.4 blah~0.2, ""]
  beside-a-rare-word: [day, Maundy Thursday, "2025-06-12?"]
  a-day-that-describes: [day, a Sunday roast, "2025-06-15?"]
  beside-unclear-speech: [day, knot~0.3 Friday, "2025-06-13?"]
  a-common-word-for-a-name: [name, billing, "BILLING?"]
  taken-back: [day, "Friday, scratch that", ""]
