# What callers say in any task: fillers, repairs and, in a dialogue, commands. {alone=yes} counts only as a whole
# clause. The other tags are explained in numbers.yaml.
rules:
  hesitation: uh | um | {only=typed} (er | erm | ah | eh | hmm | uhh | umm)
  filler: >-
    <hesitation> | please | thanks | thank you | okay | i (think | guess) | let's (see | say) | how about | maybe
    | i'd like | i would like | i (want | need) | it's | would be | if possible
    | {only=typed} (well | so | and | then | works | is | will | should | sounds | sharp | ish | or so | is fine
      | for (me | us) | for (your | all your | the) help | why not | no later than | not (until | till | before | after)
      | (very | so) much | a lot | to me
      | a little (bit | later | earlier | more | time | while) | with (my | our) (family | kids))
    | <wait>
  repair: >-
    no [wait] | sorry | i mean | i meant | actually | [or] rather | make (that | it) | change (that | it) to
    | scratch that | correction
  denial: not | instead of | rather than
  article: the | my
  one: one

  wait: >-
    (just | wait | give me | hold on | hang on) ((a | one) (moment | second | minute | sec) | <short_while> {prior=-2})
    | one (moment | second | minute | sec) | hold on | hang on | [first] let me (think | see | check | look | ask | find)
    | bear with me | {only=typed} (i (need | have) to (check | look | ask | think) | be right back
      | let me (get | grab | fetch) | hold (the line | please) | please hold | (i'm | i am) (looking for it | checking))
  short_while: (<one_to_twelve> | thirty | a few | a couple [of]) (minutes | seconds | moments)
  can_you: (can | could | would) you [please]
  i_want_to: i (want | need) to | i'd like to | (can | could) (i | we) | let's
  booked: reservation | booking | order | (appointment | payment | rental | table) {prior=-2}
  person: >-
    someone [else] | somebody | customer service | the front desk
    | [a | an | the] [real | live] (person | human | agent | operator | representative | manager | receptionist | supervisor)
  spelled_thing: (the | my) (name | address | street | email [address])
  command: >-
    {command=help} (help [me] {weak=yes} | i need [some] help | <can_you> help [me] | what can i say
      | what are (my | the) (options | choices) | i (don't | do not) understand | what do you mean
      | {only=typed} {alone=yes} what [else] can (you | i) (do [for me | here] | help [me] with))
    | {command=repeat} (repeat {weak=yes} | [<can_you>] (repeat (that | it | the question) | say [that | it] again)
      | <can_you> repeat | what (was that | did you say) | come again | pardon [me] | i didn't (hear | catch) (that | you)
      | {only=typed} ((what | how much | when | what time | who | where) (was | is) (that | it) again
        | ((what (was | is) | what's) | [<can_you>] repeat) (the | my | that) (confirmation [code | number] | reference [number] | code again) [again]
        | what was the code)
      | (what | huh | again) {alone=yes} {only=typed})
    | {command=spell} {prior=-1} (([<can_you>] spell (that | it | <spelled_thing>) | <can_you> spell) [back | out] [(to | for) me]
      | how (did | do | are) you (spell | spelling) (that | it | <spelled_thing>) | how (is | was) (that | it) spelled)
    | {command=back} ([<i_want_to>] go back | (back | undo) {weak=yes} {prior=-2} | back up | previous question
      | {only=typed} {alone=yes} <retraction>)
    | {command=start-over} ([<i_want_to>] (start | begin) (over | again | from the beginning | from scratch) | restart)
    | {command=cancel} ((cancel | quit | exit | stop {prior=-2}) {weak=yes} | <i_want_to> (cancel | quit | stop | hang up)
      | [<i_want_to>] cancel (it | that | this | everything | (the | my | (a | an) {only=typed}) (<booked> | appointments {only=typed}) {remark=existing})
      | ((never mind | nevermind {only=typed}) {unsure=yes} | forget it | (goodbye | bye {prior=-2}) {parting=yes}) {weak=yes})
    | {command=skip} ((skip | none {prior=-2}) {weak=yes} | [<i_want_to>] skip (it | that | this [one])
      | i (don't | do not | dont {only=typed}) have (one | it | any | an account | a number) | i have none
      | {prior=-1} {any=yes} ([it] (doesn't | does not) matter | no preference | i (don't | do not) (care | mind)
        | (any | either | anything | whatever | whichever) [one] (is (fine | good | okay) | will do | works)
        | {only=typed} {weak=yes} (any | either [one] | whatever | whichever | anything | anywhere | any where | whenever
          | anytime | anyone | anybody)
        | {only=typed} ([it] doesnt matter | [i] (dont | don't | do not) [really] (care | mind) | surprise me | you (choose | pick | decide)
          | (whatever | whichever | anything) (you (have | got | like | recommend | suggest) | you've got | is available)
          | [it's] up to you | (i'm | i am) (easy | flexible | not (fussy | bothered | picky)) | [it] makes no difference
          | [i have] no [real | particular] preference | [it's] all the same to me | nothing in particular
          | any (kind | type | sort | part | one | place | time | day) [of someword] [is (fine | good | okay) | will do])))
    | {command=agent} {prior=-1} ((operator | agent | representative | receptionist | customer service
        | supervisor | manager {only=typed}) {weak=yes}
      | [a] (real | live) (person | human [being] | agent) | ([a] human [being] | a person {prior=-2}) {weak=yes}
      | ([<i_want_to> | let me] (speak | talk) (to | with) | (get | give) me | i (want | need) | (connect | transfer) me to) <person>
      | transfer me)
    | {command=more} {weak=yes} {prior=-2} (more | [the] next [ones] | the rest | (what | who) else | keep going
      | (tell | give | show) me (more | the (rest | others)) | any others)
    | {command=wait} (<wait> | wait {weak=yes} {prior=-2})
  confirmation: >-
    <yes_no> | {answer=no} {prior=-1} (neither [one | of them] | none of (them | those))
    | {answer=no} {remark=done} {prior=-1} <all_said>
    | {answer=yes} (<plain_yes> [please | thanks | thank you] | {only=typed} <approval_said>)
      (that's all | that is all) {prior=-1} {parting=yes}
    | {answer=yes} {weak=yes} <no_changes>
  all_said: >-
    (that's | that is | that'll be | that will be | that would be | thats {only=typed}) (all | everything) [for now]
    | nothing [else | more] | no more | (i'm | i am) (done | finished) | {only=typed} (done | all done | (i'm | we're) (good | all set))
  # One of several things ordered. {item=...} counts from 1, and -1 is the last.
  which_item: >-
    the (first {item=1} | second {item=2} | third {item=3} | fourth {item=4} | fifth {item=5} | sixth {item=6}
      | last {item=-1} | other {item=-2})
  # In speech, these are heard with an item or with one of several values. Their meaning comes from the cues.
  taking_off: remove | delete | take (off | away)
  leaving_out: <taking_off> | (don't | do not) (add | put | want) | without
  item_verb: <taking_off> | make | change
  # One of the values that were read out. {choice=...} counts from 1, and -1 is the last.
  choice: >-
    <nth_choice> [[that] you (said | mentioned | offered | gave [me]) {prior=-2}]
  nth_choice: >-
    [the] ((first [one] | former) {choice=1} | second [one] {choice=2} | third one {choice=3} | (latter | last one) {choice=-1})
    | {only=typed} [the] (first {choice=1} | second {choice=2} | third {choice=3} | fourth {choice=4} | fifth {choice=5}
      | sixth {choice=6} | last {choice=-1}) [one | option | choice]
    | (option | choice | number {only=typed})
      (one {choice=1} | two {choice=2} | three {choice=3} | four {choice=4} | five {choice=5} | six {choice=6})

  # Around a slot's label: "change the pickup date", "the date is wrong", "the date should be Friday".
  change: "[<i_want_to> | <can_you>] (change | fix | correct | update) | wrong"
  is_wrong: (is | was) (wrong | incorrect | not right) | isn't right
  lacks: i (don't | do not | dont {only=typed} | can't) (have | know | remember | find) | i (forgot | lost)
  no_preference: >-
    any | whatever | [i] (don't | do not | dont) (care about | mind) [the] | no matter the | regardless of [the]
  set: <change> | make | set
  is: is | to | was | should be | will be | is spelled {only=typed}

  # A prompt that holds one of these leaves it to the caller what to ask for.
  open_question: >-
    (how | what) (may | can) <we> (help | assist | do for you | get [for] you) | (can | may) <we> help you
    | what (do | did) you (need | want) | what would you like to (do | know) | what are you (calling | looking | after)
    | why are you calling | reason for (your | the) call | what is [your call | this | it] (about | regarding) | what brings you
