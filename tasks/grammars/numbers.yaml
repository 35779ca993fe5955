# Number words, which the other built-in grammars share, and the `number`, `money` and `duration` types.
#
# All the built-in grammars share one set of rule names, and these tags:
#   {part=day}     starts a field, and each {n=20} after it adds to that field
#   {prior=-3}     a rarer way to say it, as a natural logarithm
#   {weak=yes}     often means something else: it counts only as the answer asked for, or after a word such as "at"
#   {unsure=yes}   could well mean another value, so it is confirmed
#   {only=typed}   is not listened for by the search; a caller who says it is understood through the transcript
#   {only=loose}   this alternative is left out of the rigid sentence grammar
# Typed signs arrive as the words "colon", "slash", "dash" and "point". Any word also arrives as "someword", and any
# word or numeral as "anyword".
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

  # {times=100} multiplies the group so far; {scale=1000} multiplies it and starts the next group. {d=5} is the next
  # digit after the point. {share=1/2} adds to the group, and {share_more=1/2} adds that share of the last scale or unit.
  hundreds: (<digit> | a {n=1} | {n=1} {prior=-2}) hundred {times=100} [[and] <one_to_99>]
  group: <one_to_99> | <hundreds>
  decimals: point (<figure> | <zero> {d=0} | <decade> (<figure> | {d=0}) {prior=-3})+
  share: (a | one) (half {share=1/2} | quarter {share=1/4}) | three quarters {share=3/4}
  share_of: (half {share=1/2} | [a] quarter {share=1/4} | a half {share=1/2} | three quarters {share=3/4}) [[of] (a | an)]
  share_more: and ((a | one) half {share_more=1/2} | a quarter {share_more=1/4} | three quarters {share_more=3/4})
  multiple: <group> | a {n=1} | {prior=-2} (<group> (<decimals> | and <share>) | <share_of> | zero <decimals>)
  thousand: (thousand | (grand | k.) {prior=-2}) {scale=1000}
  million: (million | {only=typed} (millions | mil | mn | m. {unsure=yes} | mm {unsure=yes})) {scale=1000000}
  billion: (billion | bn {only=typed}) {scale=1000000000} | trillion {scale=1000000000000} {prior=-2}
  thousands: (<multiple> | {n=1} {prior=-3}) <thousand> [[and] <group>]
  millions: <multiple> <million> [<thousands> | [and] <group> | <share_more>]
  billions: <multiple> <billion> [<millions> | <thousands> | <group> | <share_more>]
  amount: >-
    <group> | (zero | {only=typed} (naught | nought | nil)) {n=0} | <thousands> | <millions> {prior=-2}
    | <billions> {prior=-3} | <ten_to_99> hundred {times=100} [[and] <one_to_99>] {prior=-2}
    | {only=typed} (<hundreds> hundred {times=100} | <group> (lakh {scale=100000} | crore {scale=10000000}) [[and] <group>])
  exact_amount: <amount> [(<decimals> | and <share>) {only=loose}] | <decimals> {prior=-3} {only=loose}
  unsigned: >-
    <exact_amount> | <digit> {times=100} (<ten_to_99> {unsure=yes} | oh <digit>) {prior=-4}
    | {prior=-2} ((<multiple> | a couple [of] {n=2}) (dozen | {only=typed} (dozens | doz)) {scale=12} [<share_more>])
    | {prior=-3} (a couple [of] {n=2} | a single [one] {n=1} | a pair [of] {n=2})
  number: >-
    <unsigned> | (minus | negative) {sign=minus} {prior=-1.5} <unsigned>
    | <exact_amount> [degrees] below [zero] {sign=minus} {prior=-1.5}
  number_decoy: <one_decoy>
  a_or_an: (a | an) {n=1} {prior=-1}
  none_at_all: (none [at all | of them] | nobody | no one | not any | (i | we) (have none | (don't | do not) have any)) {n=0}
  not_any: (no | without [any] | (don't | do not) (have | need | want) any) {n=0} {needs=noun}
  # {change=1} adds to the amount that the slot has, and {change=-1} takes from it.
  add_or_take: >-
    (add [another | an extra] | another | an (extra | additional) | (increase | raise | extend | up) [it | that] by) {change=1}
    | plus {change=1} {prior=-2}
    | (take (off | away) | remove | subtract | deduct | knock off | (reduce | decrease | lower | cut | shorten) [it | that] by)
      {change=-1}
  knock: (knock | take | cut | shave) {change=-1}  # before an amount and "off"
  "off": "off"
  more_or_less: >-
    (more | longer | {only=typed} (extra | additional | higher)) {change=1}
    | (less | fewer | {only=typed} (shorter | lower)) {change=-1}

  # People, who are added up: each {unit=1} ends one term of the sum. <party> is for a slot that counts people, and
  # <company> for any other number.
  kind_of_person: >-
    adult | adults | grown ups | grownups | kid | kids | child | children | baby | babies | infant | infants | toddler
    | toddlers | teen | teens | teenager | teenagers | senior | seniors | student | students | man | men | woman | women
    | lady | ladies | gentlemen | boy | boys | girl | girls
  companion: >-
    wife | husband | partner | spouse | son | daughter | sister | brother | mom | mum | mother | dad | father | friend
    | boss | colleague | coworker | neighbor | aunt | uncle | cousin | grandma | grandmother | grandpa | grandfather
    | girlfriend | boyfriend | fiance | fiancee | roommate | date | guest | client | buddy | kid | child | baby | niece | nephew
  companions: >-
    friends | others | guests | people | colleagues | coworkers | clients | buddies | mates | sons | daughters | sisters
    | brothers | cousins | relatives | family members | <kind_of_person>
  some_people: <one_to_99> [small | young | little] <kind_of_person> {unit=1} | (a | an) {n=1} <kind_of_person> {unit=1}
  my_people: >-
    ((my | our | his | her | the) ([someword] <companion> {n=1} | parents {n=2}) | (a | an | one) [other] <companion> {n=1}
    | [my | our] <one_to_99> [of my | someword] <companions> | <one_to_99> more | one other {n=1}) {unit=1}
  with_me: >-
    (me | myself) {n=1} {unit=1} <my_people>* (and | plus) <my_people> {in=person}
    | (me | myself) {n=1} {unit=1} plus <one_to_99> {unit=1} {in=person}
    | <one_to_99> {unit=1} plus (me | myself) {n=1} {unit=1} {in=person}
    | (<my_people> [and])+ (and | plus) (me | myself | i) {n=1} {unit=1} {in=person}
  by_myself: ((just | only) (me | myself) | (by | for) myself | alone | on my own | solo) {n=1} {in=person}
  party: >-
    [just | only] <with_me> | <by_myself> {prior=-1} | <some_people> ([and | plus | with] <some_people>)+ {in=person}
    | (both | the two) of us {n=2} {in=person}
  company: ([just | only] <with_me> | (just | only) (me | myself) {n=1} | <one_to_99> couples {times=2}) {unsure=yes}

  # {unit=...} multiplies all since the last unit: it is in dollars for money, and in minutes for a duration.
  dollars: (dollars | dollar | (bucks | buck) {prior=-2} | usd {only=typed}) {unit=1}
  cents: (<one_to_99> | zero | no | oh <digit> {prior=-2}) (cents | cent {prior=-2}) {unit=1/100}
  bare_cents: (<ten_to_99> | oh <digit>) {unit=1/100}
  money: >-
    (<exact_amount> | a {n=1}) <dollars> [[and] <cents> | [and] <bare_cents> {prior=-2} | (even | exactly) {prior=-3}]
    | <cents> | <exact_amount> {weak=yes} {prior=-1} | <amount> {unit=1} and <cents> {prior=-3}
    | {only=typed} (minus | negative) {sign=minus} {unsure=yes} <exact_amount> <dollars>
    | <one_to_99> {unit=1} <bare_cents> [dollars {prior=-2}] {unsure=yes} {prior=-1}
  money_decoy: <one_decoy>

  time_unit: >-
    (minute | minutes | {only=typed} (min | mins | m.)) {unit=1} | (hour | hours | {only=typed} (hr | hrs | h.)) {unit=60}
    | (day | days | night | nights) {unit=1440} | (week | weeks) {unit=10080}
  while: >-
    (<exact_amount> | (a | an) {n=1} | a couple [of] {n=2} {prior=-2} | <share_of>) <time_unit> [<share_more>]
  duration: >-
    <while> [[and] <while> [[and] <while> {prior=-2}]]
    | (<one_to_99> | an {n=1}) (hour | hours | h. {only=typed}) {unit=60} [and] <ten_to_99> {unit=1} {prior=-2}
  duration_decoy: <one_decoy>

  # Any words at all, of which the `text` type is made. They come from typing or from the transcript.
  text: "{only=typed} anytext {text=}"

  one_decoy: >-
    (this | that | the | which | another | other | no | any | next | last) one {prior=-4}
    | {only=typed} {prior=-8} (a | an | the | any | some) someword one
    | one (more | other) (thing | question)
    | (one | two | a few | a couple of) (moment | moments | second | seconds) | one (of | way | another) | one of (us | them) {only=typed}
  # Heard only where no slot takes a number.
  count_decoy: >-
    <one_to_twelve> (days | weeks | hours | people | adults | kids | tickets | dollars | bags)
    | <one_to_99> (day | week | hour | minute | minutes | nights | years | miles | persons | children | of us) {only=typed}
    | with (one | two) someword {only=typed}
