# The `email` type. The program adds the common domains of dialogue/base/english.yaml. Letters are those of
# spelling.yaml, and digits those of digits.yaml. Any word that may be a part of an address arrives as "mailword", and
# an address that is written in one piece as "wholeemail". Other tags are explained in numbers.yaml.
rules:
  mail_dot: dot | {only=typed} (period | point)
  at_sign: at [sign {only=typed}]
  mail_sign: >-
    <mail_dot> {sign=.} | (underscore | under score {only=typed}) {sign=_} | (dash | hyphen) {sign=-} {prior=-1}
    | plus {sign=+} {prior=-3}
  mail_letter: "[double {repeat=2} {prior=-3} | (capital | lowercase | small) {only=typed}] <letter>"
  # A word of the spelling alphabet is a letter only beside other letters: "mike at gmail" is no M.
  mail_letters: >-
    <mail_letter> <mail_letter>+ | {style=name} <letter_name> [<as_in> {undo=yes} (<example_word> | <nato_word>)]
  mail_number: >-
    (<figure> | zero {d=0} | oh {d=0} {only=typed} {prior=-1} | <decade> <figure> | <one_word_pair> {prior=-1}) {prior=-1}
    | {prior=-2} (two thousand [and] ({d=200} <figure> | {d=20} (<decade> <figure> | <one_word_pair>)) | two thousand {d=2000}
      | <figure> hundred ({d=00} | <after_hundred>) | nineteen {d=19} oh {d=0} <figure>)
  mail_piece: <mail_number> | {only=typed} mailword {said=}
  mail_part: <mail_letters> (<mail_piece> [<mail_letters>])* | (<mail_piece> [<mail_letters>])+
  mailbox: <mail_part> (<mail_sign> <mail_part>)* [{only=typed} (all one word | one word | no spaces | all lowercase)]
  domain_ending: >-
    com {sign=com} | org {sign=org} | net {sign=net} | gov {sign=gov} | (edu | e. d. u.) {sign=edu}
    | (io | i. o.) {sign=io} | co {sign=co} | (uk | u. k.) {sign=uk} | (us | u. s.) {sign=us} | (ca | c. a.) {sign=ca}
    | info {sign=info} | biz {sign=biz} | me {sign=me}
  other_domain: >-
    {prior=-4} <mail_part> ((<mail_dot> {sign=.} | (dash | hyphen) {sign=-}) <mail_part>)* <mail_dot> {sign=.}
    (<domain_ending> | {only=typed} {prior=-4} {unsure=yes} (mailword {said=} | <mail_letter> <mail_letter>+))
    [<mail_dot> {sign=.} <domain_ending>]
  written_email: "{only=typed} wholeemail {part=whole} {said=}"
  email_decoy: >-
    [my | the] email [address] is | [that's | it's | that is] spelled
    | {only=typed} ([my | the] e. mail [address] is | use | try | (send | email) (it | that | them | me) (to | at)
      | [you can] (reach | email | contact) me at | that's | that is | it is | sure)
