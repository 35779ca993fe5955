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
  near_month: >-
    (this | the {any_month=yes} | the current) month {months=0} | [the] (next | following {prior=-3}) month {months=1}
    | [the] (last | previous) month {months=-1} {prior=-3}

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
    {part=year} (nineteen {n=1900} (<two_digits> | hundred [[and] <one_to_99> {prior=-2}]) | twenty {n=2000} <two_digits>
    | two thousand {n=2000} [[and] <one_to_99>]
    | {only=typed} (eighteen {n=1800} | seventeen {n=1700}) (<two_digits> | hundred [[and] <one_to_99>]))
  of_year: >-
    [(of | in | (in | of) the year) {prior=-1}] <year> | [of] (this {years=0} | next {years=1} | last {years=-1}) year {prior=-1}
  short_year: "{part=short_year} <two_digits>"

  weekday_name: >-
    monday {weekday=0} | tuesday {weekday=1} | wednesday {weekday=2} | thursday {weekday=3} | friday {weekday=4}
    | saturday {weekday=5} | sunday {weekday=6}
    | {only=typed} ((tue | tues) {weekday=1} | weds {weekday=2} | (thu | thur | thurs) {weekday=3} | fri {weekday=4})
  weekday_or_word: "{only=typed} (mon {weekday=0} | wed {weekday=2} | sat {weekday=5} | sun {weekday=6})"
  weekday: <weekday_name> | <weekday_or_word>
  week: >-
    this week {weeks=0} | next week {weeks=1} | the week after next {weeks=2} {prior=-2}
    | {prior=-2} ([the] (last | previous) week {weeks=-1} | the (following | coming | next) week {weeks=1} {unsure=yes})

  month_and_nth: <month> [(uh | um) {prior=-3} {only=loose}] [the] <nth> | [the] <nth> [of | (day of | in) {prior=-3}] <month>
  month_and_day: >-
    <month_and_nth> | <month> <day_number> {prior=-1} | [the] <day_number> [of] <month> {prior=-4}
    | {only=typed} {prior=-1} (<month> {part=day} <ten_to_99> | <month> (the | <sign>) <day_number> | <day_number> <sign> <month>
      | <month> <sign> <nth>)
  sign: slash | dash
  written: >-
    {part=month} <any_to_99> (slash | dash {prior=-4}) {part=day} <any_to_99>
    | {part=month} <any_to_99> <sign> {part=day} <any_to_99> <sign> (<year> | <short_year>)
    | {part=month} <any_to_99> point {part=day} <any_to_99> point (<year> | <short_year>)
    | <year> (<sign> | point) {part=month} <any_to_99> (<sign> | point) {part=day} <any_to_99>
    | (<day_number> <sign> <month> | <month> <sign> <day_number>) <sign> (<year> | <short_year>)
    | <year> <sign> (<month> <sign> <day_number> | <day_number> <sign> <month>)
    | (<month> <sign> <year> <sign> <day_number> | <day_number> <sign> <year> <sign> <month>)
    | {part=month} <any_to_99> slash {part=day} <any_to_99> (<year> | <short_year> {unsure=yes} {prior=-4})
    | {part=month} <any_to_99> point {part=day} <any_to_99> {unsure=yes} {weak=yes} {prior=-4}
    | <year> <month_number> <day_number> {prior=-2} | {part=month} <any_to_99> <sign> <year> {prior=1}

  # Each stretch is a count and a unit. With {side=-1} they count back, from today or from the day that is named.
  count: >-
    {part=count} (<digit> | <teen> | <tens> [<digit>] {prior=-2} | a {n=1} | a couple [of] {n=2} {prior=-1}
      | [a] few {n=3} {unsure=yes} {weak=yes} {prior=-2} | {only=typed} (a | one) hundred {n=100} [[and] <one_to_99>])
  date_unit: >-
    (day | days) {unit_days=1} | (week | weeks) {unit_days=7} | (month | months) {unit_months=1} {prior=-1}
    | (year | years) {unit_months=12} {prior=-2} | (fortnight | fortnights) {unit_days=14} {prior=-3}
    | (business | working) (day | days) {unit_workdays=1} {prior=-3}
  stretch: <count> <date_unit> ([and] <count> <date_unit> {prior=-3})*
  named_day: >-
    today {days=0} | tomorrow {days=1} | [the] day after tomorrow {days=2} | {only=typed} {weak=yes} this day {days=0}
    | (yesterday {days=-1} | [the] day before yesterday {days=-2}) {prior=-3}
    | {only=typed} ((tmrw | tmr | tomorow | tommorow | tommorrow) {days=1} | tonite {period=night} {days=0})
    | (tonight {period=night} | this (morning {period=morning} | afternoon {period=afternoon} | evening {period=evening}))
      {days=0} {prior=-1}
  day_of_week: >-
    <weekday_name> | <weekday_or_word> {weak=yes} | this {from=today} <weekday>
    | (this | the | {prior=-2}) (coming | upcoming {prior=-2}) <weekday>
    | next {weeks=1} <weekday> | <weekday> [of] <week> | <week> [on] <weekday> {prior=-1}
    | <weekday> after next {weeks=2} {prior=-3}
    | (last | [this] past | [the] previous {unsure=yes}) {ago=yes} <weekday> {prior=-2}
  weekdays: >-
    mondays {weekday=0} | tuesdays {weekday=1} | wednesdays {weekday=2} | thursdays {weekday=3} | fridays {weekday=4}
    | saturdays {weekday=5} | sundays {weekday=6}
  to_weekday: >-
    monday {to_weekday=0} | tuesday {to_weekday=1} | wednesday {to_weekday=2} | thursday {to_weekday=3}
    | friday {to_weekday=4} | saturday {to_weekday=5} | sunday {to_weekday=6}
  # {from=other} counts from the date that a constraint says this one comes after, and {from=current} from the one that
  # is being corrected. {from=either} is the second where there is one.
  after_another: >-
    {from=other} (<stretch> [after that] | <count> (night | nights) {unit_days=1} {prior=-2}
      | (the | that {prior=-2} | {prior=-2}) same (day | date {prior=-2}) {days=0} | (the | {prior=-2}) following <weekday>
      | the <weekday> after [that] {prior=-2}
      | {only=typed} {weak=yes} (same {days=0} | overnight {days=1}))
    | {from=either} (<stretch> (later | (earlier | sooner) {side=-1}) | [the] (next | following) day {days=1}
      | the day (after {days=1} | before {days=-1} {side=-1}) {prior=-2})
    | {from=current} {end=yes} {prior=-1} (<stretch> (longer | more | extra | (less | shorter) {side=-1})
      | <count> (more | extra | additional | (less | fewer) {side=-1}) <date_unit>
      | (an extra | an additional | another) {part=count} {n=1} <date_unit> | (another | an extra) <stretch>)

  # {holiday=...} is a name of dialogue/base/holidays.py.
  holiday_name: >-
    (christmas | xmas {only=typed}) ([day] {holiday=Christmas} | eve {holiday=Christmas Eve})
    | (new year's | new year {prior=-2}) ([day] {holiday=New Year's Day} | eve {holiday=New Year's Eve})
    | thanksgiving [day] {holiday=Thanksgiving} | (black friday {days=1} | cyber monday {days=4}) {holiday=Thanksgiving}
    | labor day {holiday=Labor Day} | memorial day {holiday=Memorial Day} | halloween {holiday=Halloween}
    | easter ([sunday] | monday {days=1}) {holiday=Easter} | palm sunday {holiday=Easter} {days=-7}
    | good friday {holiday=Good Friday} | independence day {holiday=Independence Day} | juneteenth {holiday=Juneteenth}
    | valentine's [day] {holiday=Valentine's Day} | mother's day {holiday=Mother's Day} | father's day {holiday=Father's Day}
    | (veterans | veteran's {only=typed}) day {holiday=Veterans Day} | groundhog day {holiday=Groundhog Day}
    | (columbus | indigenous peoples) day {holiday=Columbus Day}
    | (presidents | president's {only=typed}) day {holiday=Presidents' Day}
    | (martin luther king [junior] | m. l. k.) day {holiday=Martin Luther King Day}
    | saint (patrick's | patrick {only=typed} | patty's) [day] {holiday=Saint Patrick's Day}
  holiday: "[next | this | last {ago=yes} | previous {ago=yes} {only=typed}] <holiday_name> [<of_year> {prior=-1}]"
  weekday_of_month: >-
    [the] (first {which=0} | second {which=1} | third {which=2} | fourth {which=3} | last {which=-1})
    <weekday> ((of | in) (<month> [<of_year> {prior=-2}] | <near_month>) | {only=typed} {unsure=yes} {prior=-2})
  anchor: >-
    <month_and_day> [<of_year> {prior=-2}] | the <nth> | <holiday> | <day_of_week> | <named_day> | <written> {only=typed}
  after_or_before: (after | from | following {prior=-3}) {side=1} | (before | prior to {prior=-3}) {side=-1}
  counted_day: >-
    [in] <stretch> (<after_or_before> <anchor> | from now) | <stretch> ago {side=-1} {prior=-2}
    | in <stretch> [time {prior=-2}] | {only=typed} in <count> (fortnight's {unit_days=14} | week's {unit_days=7}) time
    | [the] (day {part=count} {n=1} {unit_days=1} | <to_weekday>) (after {side=1} | before {side=-1}) <anchor> {prior=-2}
    | <count> {unit_days=7} (<weekdays> | <weekday_name> {only=typed}) {prior=-2}
      ((from (now | today) | later) {days=-7} | ago {ago=yes} {days=7} {side=-1})
    | {prior=-3} (<to_weekday> in <count> (week | weeks) {unit_days=7}
      | {unsure_weekday=yes} (<to_weekday> <stretch> from (now | today) | (in <stretch> | <stretch> from (now | today)) on <to_weekday>))
    | {only=typed} a {part=count} {n=1} week {unit_days=7} (today | tomorrow {days=1} | [on] <weekday_name>)

  calendar_date: >-
    <month_and_day> [<of_year> {prior=-2}] | the <nth> | <nth> {weak=yes} {prior=-2}
    | [the] <nth> [of | day of {prior=-3}] <near_month> | <near_month> [on] the <nth> {prior=-3} | <written> {only=typed}
    | last {ago=yes} <month_and_day> {prior=-4}
    | {only=typed} ([the] <day_number> of <near_month> | (next | this) <month_and_day> {prior=-2}
      | <month_and_nth> of <short_year> {prior=-2})
  part_of_date: >-
    {part=month} (<month_name> | <month_or_word> {weak=yes}) {prior=-2} | <month> <of_year> {prior=-1}
    | <week> | this weekend {weekend=yes} | next weekend {weekend=yes} {weeks=1} | next month {months=1}
    | [the] <day_number> {lone=yes} {prior=-5} | {only=typed} <year> {lone=yes} {prior=-5}
    | {prior=-3} [the] (first | second | third | fourth | last) (week | weekend | half) (of | in) (<month> | <near_month>)
  date: >-
    [[this | next {prior=-2}] <weekday>] <calendar_date>
    | (<month_and_nth> {prior=-2} | <month> <day_number> {prior=-3}) [on | a {prior=-2}] <weekday> {prior=-1}
    | <month> [on] the <nth> {prior=-3}
    | <month_number> [slash] <day_number> ({weak=yes} {prior=-4} | [slash] <year> {prior=-2})
    | <named_day> | <day_of_week> | <counted_day> {prior=-1}
    | [the] (end | last day) of (<month> | <near_month>) {last=yes} {prior=-3}
    | <after_another> {prior=-2} | <part_of_date> {only=loose}
    | <holiday> {weak=yes} {prior=-2} | <weekday_of_month> {prior=-2}
    | {only=typed} {prior=-2} (<weekday_name> [the] {part=day}
      (<thirteen_to_eighteen> | nineteen {n=19} | (twenty {n=20} | thirty {n=30}) [<digit>])
      | <weekday_or_word> [the] <nth>)

  digit_pair: (one {n=10} | two {n=20} | three {n=30} | four {n=40} | five {n=50} | six {n=60} | seven {n=70}
    | eight {n=80} | nine {n=90}) (<digit> | <zero>)
  in_figures: >-
    <month_number> [<sign> {prior=-3}] <day_number> [<sign> {prior=-3} | of {prior=-3}] (<year> | <short_year>)
    | (<month_number> | {part=month} one {n=10} (<zero> | one {n=1} | two {n=2}))
      {part=day} (<zero> <digit> | (one {n=10} | two {n=20} | three {n=30}) (<digit> | <zero>))
      (<year> | {part=short_year} (<digit_pair> | <zero> <digit>)) {prior=-3}
  past_date: >-
    [<weekday> {prior=-4}] <month_and_day> [(of | in | in the year) {prior=-2}] <year>
    | (<month_and_nth> | <month> <plain_day> {prior=-2}) [of {prior=-2}] <short_year> {prior=-1}
    | <in_figures> | <written> {only=typed}
    | {only=typed} {prior=-1} (<year> [on] <month_and_day>
      | {part=month} <ten_to_99> <day_number> <year> {prior=-1})
    | {prior=-4} (today {days=0} | yesterday {days=-1} | the day before yesterday {days=-2}
      | [last] <weekday_name> | <stretch> ago {side=-1} | <weekday> [of] last week {weeks=-1}
      | <holiday> | <month_and_day> [of] (this {years=0} | last {years=-1}) year)
    | {only=loose} (<month_and_day> | <month> [[of] <year>] | [the] <nth> {prior=-2} | <year>
      | (<short_year> | [the] <day_number>) {lone=yes} {prior=-4})

  date_decoy: >-
    may ((i | we) [have | get] | be | (work | do | suit | help) {only=typed}) | (i | we | you | it | that) may | (a | one | that | this | every | per | split) second | first of all | at first | on second thought | first (let me | let's | i | tell me | thing)
    | the (first | second | third) (one | time | thing | option | choice) | [the] (first | second) (name | class)
    | {only=typed} the (first | second | third) (show | showing | available | place | floor | row | movie | car)
    | {only=typed} (helping [me] | your help | (all | (that's | thats | is | be | do) it | everything | enough) for) today | <one_decoy>
