# Number words, which the other built-in grammars share, and the `number` type.
#
# Tags in all the built-in grammars:
#   {part=day}     starts a field, and each {n=20} after it adds to that field
#   {prior=-3}     a rarer way to say it, as a natural logarithm
#   {weak=yes}     often means something else: it counts only as the answer asked for, or after a word such as "at"
#   {only=typed}   this alternative is left out of the networks for speech
#   {only=loose}   this alternative is left out of the rigid sentence grammar
# Typed signs arrive as the words "colon", "slash", "dash" and "point", and any typed word also as "someword".
rules:
  digit: >-
    one {n=1} | two {n=2} | three {n=3} | four {n=4} | five {n=5} | six {n=6} | seven {n=7} | eight {n=8} | nine {n=9}
  zero: oh | zero
  one_to_twelve: <digit> | ten {n=10} | eleven {n=11} | twelve {n=12}
  thirteen_to_eighteen: >-
    thirteen {n=13} | fourteen {n=14} | fifteen {n=15} | sixteen {n=16} | seventeen {n=17} | eighteen {n=18}
  teen: ten {n=10} | eleven {n=11} | twelve {n=12} | <thirteen_to_eighteen> | nineteen {n=19}
  twenty_to_fifty: twenty {n=20} | thirty {n=30} | forty {n=40} | fifty {n=50}
  tens: <twenty_to_fifty> | sixty {n=60} | seventy {n=70} | eighty {n=80} | ninety {n=90}
  ten_to_99: <teen> | <tens> [<digit>]
  # The search charges for every word, but "twenty eight" is as likely a day or a year as "twenty": this pays it back.
  second_word: "{prior=3.5}"
  one_to_99: <digit> | <ten_to_99>
  two_digits: <teen> | <tens> [<digit> <second_word>] | <zero> (<digit> | <zero>)
  any_to_99: <digit> | <two_digits> | zero

  # {times=100} multiplies the group so far; {scale=1000} multiplies it and starts the next group.
  hundreds: (<digit> | a {n=1}) hundred {times=100} [[and] <one_to_99>]
  group: <one_to_99> | <hundreds>
  thousands: (<group> | a {n=1}) thousand {scale=1000} [[and] <group>]
  millions: (<group> | a {n=1}) million {scale=1000000} [<thousands> | [and] <group>]
  billions: <group> (billion {scale=1000000000} | trillion {scale=1000000000000}) [<millions> | <thousands> | <group>]
  amount: >-
    <group> | zero {n=0} | <thousands> | <millions> {prior=-3} | <billions> {only=typed}
    | <ten_to_99> hundred {times=100} [[and] <one_to_99>] {prior=-2}
    | <digit> {times=100} (<ten_to_99> | oh <digit>) {prior=-4}
  fraction: point (<digit> | <zero> | <ten_to_99> {only=typed})+ | and a half {n=5}
  number: >-
    [(minus | negative) {sign=minus} {prior=-4}] <amount> [{part=fraction} <fraction> {only=loose}]
    | (a couple [of] {n=2} | (a | one) dozen {n=12} | two dozen {n=24} | half a dozen {n=6}) {prior=-3}
    | {only=typed} {prior=-3} (a single [one] {n=1} | a pair [of] {n=2})
  number_decoy: <one_decoy>

  one_decoy: >-
    (this | that | the | which | another | other | no | any | next | last) one {prior=-4}
    | {only=typed} {prior=-4} (a | an | the | any | some) someword one
    | one (more | other) (thing | question)
    | (one | two | a few | a couple of) (moment | moments | second | seconds | minute) | one (of | way)
  # Heard only where no slot takes a number.
  count_decoy: >-
    <one_to_twelve> (days | weeks | hours | people | adults | kids | tickets | dollars | bags)
    | <one_to_99> (day | week | hour | minutes | nights | years | miles | persons | children | of us) {only=typed}
