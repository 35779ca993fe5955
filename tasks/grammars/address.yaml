# The `address` type. The program puts these rules together with the task's streets, and with the suffixes and
# directions of dialogue/base/english.yaml. {part=...} starts the number, the street, the unit or the box. In a number,
# {d=...} adds digits at its end, {n=...} adds to its amount, and {times=...} multiplies that.
# Other tags are explained in numbers.yaml.
rules:
  house_pair: <decade> <figure> <second_word> | <one_word_pair>
  house_end: <house_pair> | (oh | zero | o. {only=typed}) {d=0} <figure>
  house_figures: <figure> [<any_figure> [<any_figure> [<any_figure> [<any_figure> [<any_figure> {only=typed}]]]]]
  house_rest: "[and] (<digit> | <teen> | <tens> [<digit> <second_word>])"
  house_amount: >-
    (<one_to_99> | a {n=1} {only=typed} {prior=-2}) hundred {times=100} [<house_rest>]
    | <one_to_99> thousand {times=1000} [<digit> hundred {times=100}] [<house_rest>]
  plain_number: >-
    <house_figures> | <house_pair> | (<figure> | <house_pair>) <house_end> | <house_amount>
    | {prior=-3} (<figure> <house_end> <house_end> | <figure> <any_figure> <house_pair>)
    | {prior=-6} (<house_pair> <any_figure> (<house_end> | <any_figure>) | <figure> <house_pair> <any_figure>)
    | {prior=-3} [<figure>] double {repeat=2} <any_figure> [<any_figure>]
  house_number: >-
    {part=number} <plain_number>
    [{only=typed} (<letter_name> {prior=-3} | and a half {half=yes} | dash {d=-} <house_figures> {prior=-1})]
  house_number_lead: "[the] [house | street] number [is]"
  unit_kind: >-
    (apartment | apt {only=typed} | flat {prior=-2}) {kind=Apt} | (suite | {only=typed} (ste | sweet)) {kind=Suite}
    | unit {kind=Unit} | (room | rm {only=typed}) {kind=Room} | (floor | fl {only=typed}) {kind=Floor}
    | (building | bldg {only=typed}) {kind=Building} | {only=typed} (lot {kind=Lot} | space {kind=Space})
  unit_name: >-
    <plain_number> [[dash {only=typed}] <letter_name>] | <letter_name> [[dash {only=typed}] <plain_number>]
  address_unit: >-
    {part=unit} (<unit_kind> [number | is {only=typed}] <unit_name>
      | {only=typed} [the] <street_ordinal> floor {kind=Floor})
  # Only after a street does "number four" name a unit.
  units_after_street: ([in {only=typed}] <address_unit> | {part=unit} number {kind=No} <unit_name>) [<address_unit>]
  po_box: >-
    {part=box} (p. o. | post office | po {only=typed}) box [number] <plain_number>
  first_to_ninth_street: >-
    first {n=1} | second {n=2} | third {n=3} | fourth {n=4} | fifth {n=5} | sixth {n=6} | seventh {n=7} | eighth {n=8}
    | ninth {n=9}
  street_ordinal: >-
    [(one | a) hundred {n=100} [and] {prior=-3}] ([<tens>] <first_to_ninth_street> | tenth {n=10} | eleventh {n=11}
      | twelfth {n=12} | thirteenth {n=13} | fourteenth {n=14} | fifteenth {n=15} | sixteenth {n=16} | seventeenth {n=17}
      | eighteenth {n=18} | nineteenth {n=19} | twentieth {n=20} | thirtieth {n=30} | fortieth {n=40} | fiftieth {n=50}
      | sixtieth {n=60} | seventieth {n=70} | eightieth {n=80} | ninetieth {n=90})
  # A street that is on no list arrives as "streetname", which a suffix follows, or as "wholestreet", which has none.
  street_name: streetname {said=} | <street_ordinal> {prior=-0.5}
  street_without_suffix: >-
    broadway {said=Broadway} | wholestreet {said=} {unsure=yes} {suffix=none} {prior=-3}
    | (highway {said=Highway} | route {said=Route} | county road {said=County} {said=Road}) <plain_number>
    | avenue {said=Avenue} <letter_name>
  address_decoy: >-
    [the | my] address is | (i'm | i am | we're | we are | it's | it is | i live) (at | on) | <one_decoy>
