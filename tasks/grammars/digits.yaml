# The `digits` type: groups of one, two and three digits, which the program counts up to the slot's `length`.
# {d=5} is the next digit, and {repeat=2} doubles the one after it. A change of {style=...} within a string is
# unlikely, and {zero=oh} is no string by itself. Other tags are explained in numbers.yaml.
rules:
  figure: >-
    one {d=1} | two {d=2} | three {d=3} | four {d=4} | five {d=5} | six {d=6} | seven {d=7} | eight {d=8} | nine {d=9}
  decade: >-
    twenty {d=2} | thirty {d=3} | forty {d=4} | fifty {d=5} | sixty {d=6} | seventy {d=7} | eighty {d=8} | ninety {d=9}
  # "Oh" is a single sound, which the search finds too easily between other digits.
  any_figure: <figure> | (zero | oh {prior=-0.5} {zero=oh} | o. {only=typed} {weak=yes}) {d=0}
  pair: <decade> <figure> | <one_word_pair> {prior=-3}
  # The search charges by the word, but ten times more strings have two digits than one: the prior makes up for it.
  one_word_pair: >-
    <decade> {d=0} | ten {d=10} | eleven {d=11} | twelve {d=12} | thirteen {d=13} | fourteen {d=14}
    | fifteen {d=15} | sixteen {d=16} | seventeen {d=17} | eighteen {d=18} | nineteen {d=19}
  one_figure: "{style=single} <any_figure>"
  two_figures: "{style=pair} <pair> {prior=-2} | double {repeat=2} <any_figure> {prior=-1}"
  three_figures: triple {repeat=3} <any_figure> {prior=-2} | <figure> hundred <after_hundred>
  after_hundred: "[and] <pair> {prior=-3} | and {d=0} <figure> {prior=-3} | {d=0} <figure> {prior=-5}"
  # These follow a group: "eight hundred", "five thousand".
  two_zeros: hundred {d=00} {prior=-2}
  three_zeros: thousand {d=000} {prior=-3}
  figure_gap: (dash | [and] then) {prior=-3} | (point | slash) {only=typed}
  digits_decoy: >-
    <one_decoy> | oh (okay | yes | no | sorry | wait) | {only=typed} (extension | ext) (<any_figure> | <pair>)+

  # The `code` type, where it has no pattern.
  code_letter: <letter>
  code: (<code_letter> | <one_figure> | <two_figures> | <three_figures>) ([dash {prior=-3}] (<code_letter> | <one_figure>
    | <two_figures> | <three_figures>) | <two_zeros> | <three_zeros>)*
  code_decoy: <digits_decoy>
