# The `spelling` type. {l=A} is the next letter, and {repeat=2} doubles the one after it. "a." is the letter's name.
# A change of {style=...} within a string is unlikely. Other tags are explained in numbers.yaml.
rules:
  letter_name: >-
    a. {l=A} | b. {l=B} | c. {l=C} | d. {l=D} | e. {l=E} | f. {l=F} | g. {l=G} | h. {l=H} | i. {l=I} | j. {l=J}
    | k. {l=K} | l. {l=L} | m. {l=M} | n. {l=N} | o. {l=O} | p. {l=P} | q. {l=Q} | r. {l=R} | s. {l=S} | t. {l=T}
    | u. {l=U} | v. {l=V} | w. {l=W} | x. {l=X} | y. {l=Y} | z. {l=Z}
  nato_word: >-
    alpha {l=A} | bravo {l=B} | charlie {l=C} | delta {l=D} | echo {l=E} | foxtrot {l=F} | golf {l=G} | hotel {l=H}
    | india {l=I} | juliet {l=J} | kilo {l=K} | lima {l=L} | mike {l=M} | november {l=N} | oscar {l=O} | papa {l=P}
    | quebec {l=Q} | romeo {l=R} | sierra {l=S} | tango {l=T} | uniform {l=U} | victor {l=V} | whiskey {l=W}
    | x. ray {l=X} | yankee {l=Y} | zulu {l=Z} | {only=typed} (alfa {l=A} | juliett {l=J} | whisky {l=W} | xray {l=X})
  example_word: >-
    (apple | adam | able) {l=A} | (boy | baker | bob | banana) {l=B} | (cat | charles) {l=C} | (dog | david) {l=D}
    | (edward | elephant | egg | easy) {l=E} | (frank | fox | fred) {l=F} | (george | girl | good) {l=G}
    | (henry | harry | house) {l=H} | (ida | igloo | ice) {l=I} | (john | jack | james) {l=J}
    | (king | kite | kevin) {l=K} | (larry | lion | lincoln | love) {l=L} | (mary | michael | monkey | man) {l=M}
    | (nancy | nora | nick) {l=N} | (ocean | orange | oliver) {l=O} | (peter | paul) {l=P} | queen {l=Q}
    | (robert | roger | rabbit | richard) {l=R} | (sam | sugar | snake) {l=S} | (tom | thomas | tiger) {l=T}
    | (umbrella | uncle | union) {l=U} | (victory | victoria) {l=V} | (william | water) {l=W} | xylophone {l=X}
    | (yellow | young) {l=Y} | (zebra | zoo) {l=Z}
  as_in: as in | (for | like) {prior=-2}
  # The word after "as in" overrules the letter before it, which is much easier to mishear.
  letter: >-
    {style=name} <letter_name> [<as_in> ({undo=yes} (<example_word> | <nato_word>) | someword {only=typed} {prior=-1})]
    | {style=word} <nato_word> {prior=-1} | (zed {l=Z} | double u. {l=W}) {prior=-3}
  next_letter: >-
    [double {repeat=2} {prior=-3} | (capital {case=capital} | apostrophe | hyphen | dash | space) {prior=-5}
      | {only=typed} ((big | uppercase | upper case) {case=capital} | small | little | lowercase | lower case)] <letter>
  spelling: <next_letter>+ | {only=typed} anyname [anyname [anyname]] {l=} {prior=-1.6}
  # A name may be written as a word, which arrives as "anyname". It has several words only where all but the last are these.
  name_particle: van | von | der | den | de | del | della | di | da | du | la | le | los | mac | mc | st | al | el | bin | ben | o.
  spelling_decoy: >-
    (it's | that's | it is | that is) spelled | (my | the) [last | first] name is | {only=typed} with (one | two | a | an | double) someword
    | {only=typed} {prior=-0.2} (my | the | a | an | name | last | first | surname | family | is | it | its | it's | i | i'm
      | am | we | you | your | me | this | that | that's | what | why | how | who | which | where | when | do | does
      | did | don't | can | can't | could | would | should | are | was | be | have | not | no | yes | and | or | but
      | of | to | for | in | on | at | by | with | under | put | use | need | want | mean | know | say | said | spell
      | spelled | spelt | here | there | hello | hi | mister | mrs | ms)
