# The `time` type. The tags are explained in numbers.yaml.
rules:
  hour: "{part=hour} <one_to_twelve>"
  hour_of_24: >-
    {part=hour} {clock=24} (<thirteen_to_eighteen> | nineteen {n=19} | twenty {n=20} [<digit>] | <zero> (<digit> | <zero>))
  minutes: >-
    {part=minute} (fifteen {n=15} | thirty {n=30} | forty {n=40} five {n=5}
    | (oh <digit> | <teen> | <twenty_to_fifty> [<digit>]) {prior=-2} | (<tens> [<digit>] | oh oh) {only=typed})
  some_minutes: >-
    {part=minute} ([a] quarter {n=15} | (five {n=5} | ten {n=10} | twenty {n=20} [five {n=5}]) {prior=-2}
    | (<digit> | <teen> | twenty {n=20} [<digit>]) minutes {prior=-3})
  past_or_to: >-
    {part=minute} half {n=30} (past | {only=typed} {prior=-2})
    | <some_minutes> (past | after | (to | till | before | of) {before=yes} {prior=-2})
  written_time: >-
    {part=hour} (<one_to_99> | (zero | oh (<digit> | oh)) {clock=24})
    (colon | point) {part=minute} <two_digits> [colon {part=second} <two_digits>]
  oclock: o'clock | (oclock | o. clock) {only=typed}
  plain_clock: <hour> [<minutes>]
  sure_clock: <hour> <oclock> | <past_or_to> <hour> [<oclock> {prior=-2}] | <written_time> [<oclock>] {only=typed}
  clock: <plain_clock> | <sure_clock>

  am_or_pm: a. m. {period=am} | p. m. {period=pm}
  part_of_day: morning {period=morning} | afternoon {period=afternoon} | evening {period=evening}
  period: >-
    in the <part_of_day> | (at | in the {prior=-2}) night {period=night}
    | {only=typed} ((in | on the | at | of the) <part_of_day> {prior=-1} | in the <am_or_pm> | at nite {period=night})
  # Where there is a slot for the date, these words go to it.
  period_of_a_day: "{only=typed} {prior=-12} (tonight {period=night} | this <part_of_day>)"
  period_first: <period> | [the {prior=-1}] (<part_of_day> | night {period=night} {prior=-2})
  noon_or_midnight: "{clock=24} {part=hour} ((noon | midday {prior=-2}) {n=12} | midnight)"

  time: >-
    <clock> (<am_or_pm> [<period> {prior=-3}] | <period> | <part_of_day> {prior=-4})
    | <period_first> [at | around | about | by] <clock> [<am_or_pm> {prior=-2}]
    | <sure_clock> | <plain_clock> {weak=yes} {prior=-1}
    | [twelve [<oclock>] | <past_or_to> {prior=-2}] <noon_or_midnight>
    | <hour_of_24> (<minutes> {weak=yes} | hundred | <oclock> {prior=-2}) [hours] {prior=-2}
    | <hour> hundred hours {clock=24} {prior=-3} | <hour_of_24> {weak=yes} {prior=-5}
    | {only=typed} (<clock> (a. {period=am} | p. {period=pm}) {prior=-3} | <hour_of_24> [<minutes>] <am_or_pm>
      | <written_time> hours | (<written_time> | <hour> <minutes>) noon {period=pm}
      | <written_time> midnight {period=am}
      | {part=hour} noonish {n=12} {clock=24})
    | <clock> <period_of_a_day> | <period_of_a_day> [at | around] <clock>
    | {only=loose} (<period_first> | <am_or_pm> {lone=yes})

  time_decoy: good (morning | afternoon | evening | night) | at one point | <one_decoy>
