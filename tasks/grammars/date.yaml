# The `date` type: <date> prefers the future and <past_date> the past. The tags are explained in numbers.yaml.
rules:
  month_name: >-
    january {n=1} | february {n=2} | april {n=4} | june {n=6} | july {n=7} | august {n=8} | september {n=9}
    | october {n=10} | november {n=11} | december {n=12}
  month_or_word: >-
    march {n=3} | may {n=5}
    | {only=typed} (jan {n=1} | (feb | febuary) {n=2} | mar {n=3} | apr {n=4} | jun {n=6} | jul {n=7} | aug {n=8}
      | (sep | sept) {n=9} | oct {n=10} | nov {n=11} | dec {n=12})
  month: "{part=month} (<month_name> | <month_or_word>)"
  month_number: "{part=month} (<one_to_twelve> | <zero> <digit>)"
  near_month: (this | the {any_month=yes} | the current) month {months=0} | [the] next month {months=1}

  first_to_ninth: >-
    first {n=1} | second {n=2} | third {n=3} | fourth {n=4} | fifth {n=5} | sixth {n=6} | seventh {n=7}
    | eighth {n=8} | ninth {n=9}
  nth: >-
    {part=day} ([(twenty {n=20} | thirty {n=30} | <tens> {only=typed}) <second_word>] <first_to_ninth>
    | tenth {n=10} | eleventh {n=11} | twelfth {n=12} | thirteenth {n=13} | fourteenth {n=14} | fifteenth {n=15}
    | sixteenth {n=16} | seventeenth {n=17} | eighteenth {n=18} | nineteenth {n=19} | twentieth {n=20}
    | thirtieth {n=30})
  # "May nineteen sixty" is a month and a year, so 19 and 20 are kept apart.
  plain_day: >-
    {part=day} ([<zero>] <digit> | ten {n=10} | eleven {n=11} | twelve {n=12} | <thirteen_to_eighteen>
    | twenty {n=20} <digit> <second_word> | thirty {n=30} [<digit> <second_word>])
  day_number: <plain_day> | {part=day} (nineteen {n=19} | twenty {n=20})

  year: >-
    {part=year} (nineteen {n=1900} (<two_digits> | hundred) | twenty {n=2000} <two_digits>
    | two thousand {n=2000} [[and] <one_to_99>] | eighteen {n=1800} <two_digits> {only=typed})
  short_year: "{part=short_year} <two_digits>"

  weekday_name: >-
    monday {weekday=0} | tuesday {weekday=1} | wednesday {weekday=2} | thursday {weekday=3} | friday {weekday=4}
    | saturday {weekday=5} | sunday {weekday=6}
    | {only=typed} ((tue | tues) {weekday=1} | weds {weekday=2} | (thu | thur | thurs) {weekday=3} | fri {weekday=4})
  weekday_or_word: "{only=typed} (mon {weekday=0} | wed {weekday=2} | sat {weekday=5} | sun {weekday=6})"
  weekday: <weekday_name> | <weekday_or_word>
  week: this week {weeks=0} | next week {weeks=1} | the week after next {weeks=2} {prior=-2}

  month_and_nth: <month> [(uh | um) {prior=-3} {only=loose}] [the] <nth> | [the] <nth> [of | (day of | in) {prior=-3}] <month>
  month_and_day: >-
    <month_and_nth> | <month> <day_number> {prior=-1} | [the] <day_number> [of] <month> {prior=-4}
    | {only=typed} {prior=-1} (<month> {part=day} <ten_to_99> | <month> the <day_number> | <day_number> dash <month>)
  # "August fourth, no, the sixth" keeps its month.
  mended_day: >-
    <month_and_nth> <repair> [the] <nth> {prior=-1} {only=loose}
    | {only=typed} {prior=-2} <month_and_day> <repair> ([the] <day_number> | <month>)
  sign: slash | dash
  written: >-
    {part=month} <any_to_99> (slash | dash {prior=-4}) {part=day} <any_to_99>
    | {part=month} <any_to_99> <sign> {part=day} <any_to_99> <sign> (<year> | <short_year>)
    | {part=month} <any_to_99> point {part=day} <any_to_99> point (<year> | <short_year>)
    | <year> (<sign> | point) {part=month} <any_to_99> (<sign> | point) {part=day} <any_to_99>
    | <day_number> <sign> <month> <sign> (<year> | <short_year>)

  count: >-
    {part=count} (<digit> | <teen> | <tens> [<digit>] {prior=-2} | a {n=1} | a couple of {n=2}
      | a couple {n=2} {only=typed})
  stretch: <count> ((day | days) {unit=1} | (week | weeks) {unit=7} | fortnight {unit=14} {only=typed})
  months: "{only=typed} <count> (month | months) {unit=month}"
  named_day: >-
    today {days=0} | tomorrow {days=1} | [the] day after tomorrow {days=2}
    | {only=typed} ((tmrw | tmr | tomorow | tommorow | tommorrow) {days=1} | tonite {period=night} {days=0})
    | (tonight {period=night} | this (morning {period=morning} | afternoon {period=afternoon} | evening {period=evening}))
      {days=0} {prior=-1}
  day_of_week: >-
    <weekday_name> | <weekday_or_word> {weak=yes} | this {from=today} <weekday> | (this | the) coming <weekday>
    | next {weeks=1} <weekday> | <weekday> [of] <week> | <week> [on] <weekday> {prior=-1}
    | <weekday> after next {weeks=2} {prior=-3}
    | {only=typed} ((last | this past) {ago=yes} <weekday> | <weekday> in <count> (week | weeks) {unit=7} {within=yes})
  # These count from the date that a constraint says this one comes after.
  after_another: >-
    {from=other} (<stretch> [later | after that] | <count> (night | nights) {unit=1} {prior=-2}
    | the same day {days=0} | the (next | following) day {days=1} | the day after {days=1} {prior=-2}
    | the following <weekday>
    | {only=typed} (<months> [later] | (same (day | date) | that same day | same {weak=yes}) {days=0}
      | (next | following) day {days=1} | overnight {days=1} {weak=yes}))

  # {which=0} is the first such weekday of its month. {side=1} moves on by a day, or to the next {to_weekday=...}.
  holiday: >-
    {only=typed} {part=month} ((christmas | xmas) {n=12} {part=day} ([day] {n=25} | eve {n=24})
    | new year's ({n=1} {part=day} [day] {n=1} | {n=12} {part=day} eve {n=31})
    | thanksgiving [day] {n=11} {weekday=3} {which=3} | labor day {n=9} {weekday=0} {which=0}
    | memorial day {n=5} {weekday=0} {which=-1})
  weekday_of_month: >-
    {only=typed} [the] (first {which=0} | second {which=1} | third {which=2} | fourth {which=3} | last {which=-1})
    <weekday> (of | in) (<month> | <near_month>)
  day_beside: >-
    {only=typed} [the] (day | monday {to_weekday=0} | tuesday {to_weekday=1} | wednesday {to_weekday=2}
      | thursday {to_weekday=3} | friday {to_weekday=4} | saturday {to_weekday=5} | sunday {to_weekday=6})
    (after {side=1} | before {side=-1}) (<month_and_day> | the <nth> | <holiday> | <day_of_week>
      | <named_day> {prior=-1})

  calendar_date: >-
    <month_and_day> [[of {prior=-1}] <year> {prior=-2}] | the <nth> | <nth> {weak=yes} {prior=-2}
    | [the] <nth> [of] <near_month> | <near_month> [on] the <nth> {prior=-3} | <written> {only=typed}
    | {only=typed} ([the] <day_number> of <near_month> | <month_and_day> [of] (this {years=0} | next {years=1}) year)
  part_of_date: >-
    {part=month} (<month_name> | <month_or_word> {weak=yes}) {prior=-2} | <month> [of] <year> {prior=-1}
    | <week> | this weekend {weekend=yes} | next weekend {weekend=yes} {weeks=1} | next month {months=1}
    | [the] <day_number> {lone=yes} {prior=-5}
  date: >-
    [[this | next {prior=-2}] <weekday>] <calendar_date> | <month_and_nth> <weekday> {prior=-4} | <mended_day>
    | <month> [on] the <nth> {prior=-3}
    | <month_number> [slash] <day_number> ({weak=yes} {prior=-4} | [slash] <year> {prior=-2})
    | <named_day> | <day_of_week> | yesterday {days=-1} {prior=-4}
    | (in <stretch> | <stretch> from (now | today | tomorrow {days=1} | <weekday>)) {prior=-1}
    | [the] (end | last day) of (<month> | <near_month>) {last=yes} {prior=-3}
    | <after_another> {prior=-2} | <part_of_date> {only=loose}
    | <holiday> {weak=yes} {prior=-2} | <weekday_of_month> | <day_beside>
    | {only=typed} {prior=-2} <weekday_name> {part=day}
      (<thirteen_to_eighteen> | nineteen {n=19} | (twenty {n=20} | thirty {n=30}) [<digit>])
    | {only=typed} (in <months> | <months> from (now | today)
      | a {part=count} {n=1} week {unit=7} (today | tomorrow {days=1}))

  digit_pair: (one {n=10} | two {n=20} | three {n=30} | four {n=40} | five {n=50} | six {n=60} | seven {n=70}
    | eight {n=80} | nine {n=90}) (<digit> | <zero>)
  in_figures: >-
    <month_number> [<sign> {prior=-3}] <day_number> [<sign> {prior=-3} | of {prior=-3}] (<year> | <short_year>)
    | (<month_number> | {part=month} one {n=10} (<zero> | one {n=1} | two {n=2}))
      {part=day} (<zero> <digit> | (one {n=10} | two {n=20} | three {n=30}) (<digit> | <zero>))
      (<year> | {part=short_year} (<digit_pair> | <zero> <digit>)) {prior=-3}
  past_date: >-
    [<weekday> {prior=-4}] (<month_and_day> | <mended_day>) [(of | in) {prior=-2}] <year>
    | (<month_and_nth> | <month> <plain_day> {prior=-2}) [of {prior=-2}] <short_year> {prior=-1}
    | <in_figures> | <written> {only=typed}
    | {only=typed} {prior=-1} (<year> [on] <month_and_day> | <month_and_day> <year> <repair> <year>
      | {part=month} <ten_to_99> <day_number> <year> {prior=-1})
    | {prior=-4} (today {days=0} | yesterday {days=-1} | the day before yesterday {days=-2}
      | [last] <weekday_name> | <stretch> ago {ago=yes})
    | {only=loose} (<month_and_day> | <month> [[of] <year>] | [the] <nth> {prior=-2} | <year>
      | (<short_year> | [the] <day_number>) {lone=yes} {prior=-4})

  date_decoy: >-
    may ((i | we) [have | get] | be) | (i | we | you | it | that) may | (a | one) second | first of all | at first
    | the (first | second | third) (one | time | thing | option | choice) | (first | second) (name | class)
    | {only=typed} the (first | second | third) (show | showing | available | place | floor | row | movie | car)
    | {only=typed} (helping [me] | your help | that's (all | it) for) today | <one_decoy>
