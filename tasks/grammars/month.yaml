# The `month` type. Its parts are in date.yaml, and its tags are explained in numbers.yaml.
rules:
  month_figures: >-
    <month_number> | {part=month} one {n=10} (<zero> | one {n=1} | two {n=2}) {prior=-2}
    | {part=month} <ten_to_99> {prior=-6} {only=typed}
  year_figures: >-
    <year> | <short_year>
    | {part=short_year} {prior=-2} [two <zero>] (two {n=20} | three {n=30} | four {n=40}) (<digit> | <zero>)
  calendar_month: >-
    <month> (<of_year> | [of | <sign>] <year_figures> {prior=-0.5}) | <month_figures> [<sign> | of {prior=-2}] <year_figures> {prior=-1}
    | <month_and_nth> <of_year> {prior=-3} | <near_month> {prior=-2}
    | <month> {weak=yes} | <year> | (<month_number> | <short_year>) {weak=yes} {prior=-2}
    | {only=typed} (<year> <sign> <month_figures> | <month> <day_number> <year> {prior=-3}
      | <month_figures> slash {part=day} <any_to_99> slash <year_figures> {unsure=yes})
