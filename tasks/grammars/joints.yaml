# A value is the whole expression, or it is not taken.
#
# Each TYPE_joint is a stretch of words that belong together. If one lies partly in a value and partly in words that
# nothing explains, the value is a piece of something that the grammar does not know, and the system asks.
rules:
  number_word: <digit> | <teen> | <tens> | zero | oh | hundred | thousand | million | billion | trillion
  number_words: <number_word> [<number_word> [<number_word>]]
  ordinal_word: <nth> | hundredth | thousandth | millionth
  fraction_word: >-
    half | halves | quarter | quarters | third | thirds | fourths | fifth | fifths | sixths | sevenths | eighths | ninths
    | tenth | tenths | hundredth | hundredths | thousandth | thousandths | millionth | millionths
  multiplier: >-
    dozen | dozens | doz | score | gross | grand | k. | m. | b. | mil | bn | lakh | lakhs | crore | crores
    | hundreds | thousands | millions | billions | pairs | times | squared | percent | ish
  numeral: <number_word> | <ordinal_word> | <fraction_word>
  calendar_unit: >-
    day | days | night | nights | week | weeks | weekend | weekends | fortnight | fortnights | month | months | year | years
    | decade | decades | quarter | <weekdays>
  clock_unit: second | seconds | minute | minutes | min | mins | hour | hours | hr | hrs | half | quarter | quarters
  offset: after | before | from | since | past | following | prior to | ahead of | short of | shy of
  operator: and | point | dash | to | slash | colon | x. | e. | times | plus | minus | less | over | out of | of | or

  number_joint: >-
    <numeral> [<operator>] [a] <numeral> | <numeral> [<unit_sign> | dollars] (<multiplier> | million | billion) | (minus | negative | point | dash | double | triple | twice) <numeral>
    | <numeral> (dollars | dollar | bucks | feet | foot | pounds | hours) [and] <numeral> | <numeral> (below | and change)
    | (<fraction_word> | <multiplier>) [of | and] [a] <numeral> | (few | several | couple | many) [of] <numeral>
    | <numeral> [someword] (more | less | fewer) | <numeral> (year | years | month | months) old
    | (<companion> | <companions>) [and | plus] (my | our | the | some | their | his | her) [someword] <companions>
  money_joint: >-
    <number_joint> | (dollars | dollar | cents) [and | plus | minus | less] [a] <numeral>
    | anyword (euro | euros | pound | pounds | yen | pesos | rupees | quid | canadian | percent)
  duration_joint: >-
    <number_joint> | (<clock_unit> | <calendar_unit>) [and | plus | minus | less] [a] <numeral>
    | <numeral> (<clock_unit> | <calendar_unit>) [and] anyword
  digits_joint: <numeral> [dash | point] <numeral> | (double | triple | quadruple) <numeral> | <numeral> (times | <multiplier>)
  code_joint: <digits_joint>
  spelling_joint: <letter_name> (<number_word> | at | dot) | <number_word> <letter_name> | (triple | dot) <letter_name>
  date_joint: >-
    (<numeral> | <month>) [dash | slash | point] <numeral> | <numeral> [dash | slash | of] (<month> | <weekday>)
    | <calendar_unit> (<offset> | of) [the | next | last | this] anyword | (eve | end | start | beginning | middle) of anyword
    | anyword (plus | minus) (<numeral> | a) | anyword [of | in] [the] (last | next | following | previous | that) (week | month | year)
    | anyword (of | in) (nineteen | twenty | two) (<number_word>) | anyword (after | before) (next | last | that)
    | (last | previous | following | past | every | each | other | holy | ash | fat | bowl) (<weekday> | <month>)
    | (<numeral> | <weekday>) (to | through | thru | dash) [the] (<numeral> | <weekday>)
    | <calendar_unit> [and] (a half | <numeral>+ <calendar_unit>) | (<numeral> | half) [and] [a] <numeral> <calendar_unit>
    | anyword (weekend | week | eve) | day (in | next | this | last) anyword
  time_joint: >-
    <numeral> [colon | point | dash | h.] <numeral> | (<clock_unit> | <numeral>) (<offset> | to | till | of) (<numeral> | noon | midnight)
    | anyword (plus | minus) (<numeral> | a | an) | (<numeral> | <am_or_pm>) (to | through | until | till | dash) <numeral>
  # {last=yes} counts only at the end of a clause, and {prefix=of_names} only before a value that has a capital.
  list_joint: >-
    anyword (<state> | ((part | volume) one | [part | volume] <sequel_number>) {last=yes}) | <place_prefix> anyword {prefix=yes}
    | new anyword {prefix=of_names}
  sequel_number: two | three | four | five | six | seven | eight | nine | ten
  place_prefix: north | south | east | west | fort | port | lake | mount | san | santa | saint | los | las | el
  state: >-
    alabama | alaska | arizona | arkansas | california | colorado | connecticut | delaware | florida | georgia | hawaii
    | idaho | illinois | indiana | iowa | kansas | kentucky | louisiana | maine | maryland | massachusetts | michigan
    | minnesota | mississippi | missouri | montana | nebraska | nevada | new (hampshire | jersey | mexico | york)
    | (north | south) (carolina | dakota) | ohio | oklahoma | oregon | pennsylvania | rhode island | tennessee | texas
    | utah | vermont | [west] virginia | washington | wisconsin | wyoming | ontario | canada | mexico | england | scotland
    | ireland | france | spain | italy | germany | australia | chile | costa rica

  # A number with what it counts. No value of another type than {type=...} lies within it: "for 7 pm" is no party of 7.
  quantity: >-
    {type=time} (<number_words> (<am_or_pm> | <oclock> | colon <number_words> [<am_or_pm>] | point <number_words> <am_or_pm>
      | in the <part_of_day>) | <number_words> (to | dash) <number_words> <am_or_pm>)
    | {type=number} <number_words> (people | persons | adults | kids | children | guests | tickets | seats | bags | times | of us)
    | {type=list} (the (first | second | third | fourth | fifth) (one | option | choice) | (option | choice) <digit>
      | one of (us | them) anyword)
  # It may be written against a number: "45kg".
  unit_sign: usd | us | eur | kg | lb | lbs | oz | km | mi | cm | ft | ml | mg | mph | pcs | ppl | x.
