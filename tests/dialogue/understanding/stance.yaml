# Examples of the cues in tasks/grammars/stance.yaml. {} stands for any answer that is right by itself.
wanted:  # it is taken, or at most confirmed
  - "{}"
  - "{} please"
  - I'd like {}
  - um, {} I guess
  - can I have {}?
  - "{} if possible"
  - let's go with {}
  - "{}, thanks so much"
  - how about {}?
  - no worries, {} is fine
refused:  # from here on, it is never taken without a question
  - not {}
  - anything but {}
  - I don't want {}
  - "{} won't work"
  - "{} is no good"
  - definitely not {}
  - I can't do {}
  - please avoid {}
  - "{} isn't possible"
  - something other than {}
asked about:
  - how much is {}?
  - what does {} cost
  - is {} more expensive?
  - what if I took {}
  - tell me about {}
  - why {}?
  - did you say {}?
  - I wonder whether {} is wise
a condition:
  - if it's {} then I'll think about it
  - "{} only if it's free"
  - unless it's {}
  - "{}, as long as my wife agrees"
  - that depends on {}
an aside:
  - my sister said {}
  - last time I had {}
  - he told me {}
  - "{}, honey, not now"
  - my boss thinks {}
  - she suggested {} but I'm not sure
