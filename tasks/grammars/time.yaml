# The `time` type. The tags are explained in numbers.yaml.
rules:
  hour: "{part=hour} <one_to_twelve>"
  hour_of_24: >-
    {part=hour} {clock=24} (<thirteen_to_eighteen> | nineteen {n=19} | twenty {n=20} [<digit>] | <zero> (<digit> | <zero>))
  minutes: >-
    {part=minute} (fifteen {n=15} | thirty {n=30} | forty {n=40} five {n=5}
    | (oh <digit> | <teen> | <twenty_to_fifty> [<digit>] | zero zero) {prior=-2}
    | (<tens> [<digit>] | oh oh) {only=typed})
  minute_word: minutes | minute {prior=-2} | {only=typed} (min | mins)
  some_minutes: >-
    {part=minute} ([a] quarter {n=15} | (fifteen {n=15} | twenty {n=20} [five {n=5}]) {prior=-2}
    | (<digit> | <teen> | <twenty_to_fifty> [<digit>]) <minute_word> {prior=-3} | three quarters {n=45} {prior=-4})
  # "Five to six" may also be a stretch from five o'clock.
  past_or_to: >-
    {part=minute} half {n=30} (past | {only=typed} {prior=-2} {unsure=yes})
    | <some_minutes> (past | after | (to | till | til | before | of) {before=yes} {prior=-2})
    | {part=minute} {prior=-2} (five {n=5} | ten {n=10})
      (past | after | (to | till | til | before | of) {before=yes} {or_range=yes} {prior=-2})
    | {part=minute} {prior=-5} (<digit> | <teen> | <twenty_to_fifty> [<digit>]) past
  written_time: >-
    {part=hour} (<one_to_99> | (zero | oh (<digit> | oh)) {clock=24})
    (colon | point | h.) {part=minute} <two_digits> [colon {part=second} <two_digits>]
  oclock: o'clock | (oclock | o. clock) {only=typed}
  plain_clock: <hour> [<minutes>]
  sure_clock: <hour> <oclock> | <past_or_to> <hour> [<oclock> {prior=-2}] | <written_time> [<oclock>] {only=typed}
  clock: <plain_clock> | <sure_clock>

  am_or_pm: a. m. {period=am} | p. m. {period=pm}
  part_of_day: morning {period=morning} | afternoon {period=afternoon} | evening {period=evening}
  period: >-
    in the <part_of_day> | (at | in the {prior=-2}) night {period=night} | in the <am_or_pm> {prior=-3}
    | {only=typed} ((in | on the | at | of the) <part_of_day> {prior=-1} | at nite {period=night}
      | [at] (lunchtime | lunch time) {period=lunch hour})
  # Where there is a slot for the date, these words go to it.
  period_of_a_day: "{only=typed} {prior=-12} (tonight {period=night} | this <part_of_day>)"
  period_first: <period> | [the {prior=-1}] (<part_of_day> | night {period=night} {prior=-2})
  noon_or_midnight: "{clock=24} {part=hour} ((noon | (midday | mid day {only=typed}) {prior=-2}) {n=12} | <midnight>)"
  midnight: midnight | mid night {only=typed}
  zone: >-
    {remark=local-time} {unsure=yes} ((pacific | eastern | central | mountain) [[standard | daylight] (time [zone] | timezone {only=typed})]
    | {only=typed} (pst | pdt | est | edt | cst | cdt | mst | mdt | utc | gmt | pt | et | ct | my time | (uk | london) time))

  time: <time_of_day> [<zone> {prior=-2}]
  time_of_day: >-
    <clock> (<am_or_pm> [<period> {prior=-3}] | <period> | <part_of_day> {prior=-4})
    | <period_first> [at | around | about | by] <clock> [<am_or_pm> {prior=-2}]
    | <sure_clock> | <plain_clock> {weak=yes} {prior=-1}
    | [twelve [<oclock>] | <past_or_to> {prior=-2}] <noon_or_midnight>
    | <hour_of_24> (<minutes> {weak=yes} | hundred | <oclock> {prior=-2}) [hours] {prior=-2}
    | <hour> hundred hours {clock=24} {prior=-3} | <hour_of_24> {weak=yes} {prior=-5}
    | {only=typed} (<clock> (a. {period=am} | p. {period=pm}) {prior=-3} | <hour_of_24> [<minutes>] <am_or_pm>
      | <written_time> hours | (<written_time> | <hour> <minutes>) noon {period=pm}
      | (<written_time> | <hour> <oclock>) midnight {period=am}
      | {clock=24} {unsure=yes} {part=hour} ((midmorning | mid morning) {n=10} | (midafternoon | mid afternoon) {n=14})
      | {part=hour} noonish {n=12} {clock=24})
    | <clock> <period_of_a_day> | <period_of_a_day> [at | around] <clock>
    | {only=loose} (<period_first> | <am_or_pm> {lone=yes})

  time_decoy: good (morning | afternoon | evening | night) | at one point | am i {only=typed} | the <part_of_day> one {only=typed} | <one_decoy>
