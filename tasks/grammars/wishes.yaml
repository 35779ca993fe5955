# Cues for wishes, offers and records. Of those that overlap, the longest counts.
rules:
  # Before a value. {side=1} asks for more than it, and {side=-1} for less. With {strict=yes} the value itself will not do.
  # With {plain=yes} the words often give the value itself, so they make a limit only where the owner keeps a diary.
  limit: >-
    {side=1} ({strict=yes} (after | (later | more | longer) than | over | above | past | beyond)
      | at least | (no | not) (earlier | sooner | less | fewer) than | [a] minimum [of] | between
      | {plain=yes} (from | starting [at | from | on] | as of | not (before | until | till)
        | (don't | doesn't | won't) (finish | end | arrive | land | get (off | out | in | back | home | there)) [work | school] (until | till)))
    | {side=-1} ({strict=yes} (before | (earlier | sooner | less | fewer | cheaper | shorter) than | under | below | prior to)
      | at most | up to | (no | not) more than | [a] (max | maximum) [of] | within
      | {plain=yes} (by | (no | not) later than | not after | (until | till | til | through | thru) {lasts=yes}))
  limit_after_value: >-
    {side=1} ((or | and) (later | after | more | above | over | up) | [and] (onwards | onward) | at the (earliest | least) | minimum)
    | {side=-1} ((or | and) (earlier | sooner | before | less | fewer | under | below) | at the (latest | most) | at most | tops | max | maximum)
  # The value was given earlier in the turn: "I pick up my kids at three, so before then".
  limit_by_reference: >-
    {strict=yes} ((after | later than | past) {side=1} | (before | earlier than | by) {side=-1}) (then | that [time])
    | {strict=yes} (afterwards {side=1} | beforehand {side=-1})
  # These lead up to a time or a day in speech, so that it is heard at any question.
  limit_lead: after | before
  any_limit_lead: <limit_lead> | until | till | by | between | past | (later | earlier) than | from
  # The caller cannot make what follows.
  engaged: >-
    (i | we) ([(have | need | got) to] (work | teach) | (have | have got) [a | an] (class | classes | school | work | meeting | meetings | shift | lecture | practice))
    | (i'm | im | i am | we're | we are | i'll be | i will be) (busy | away | working | traveling | travelling | out [of town] | gone
      | tied up | booked | unavailable | on (vacation | holiday | a trip | shift) | (at | in) (work | school | class | meetings | a meeting))
    | (not | never) (free | available | around | back | home | in town)
    | (can't | cant | cannot | (won't | not going to) be able to) [really | possibly] (do | make | come | go | arrive | be | get)
  # A reason that is a limit by itself.
  limiting_reason: >-
    {side=1} ((get | gets | getting) (off | out | back | home | in) | (finish | finishes | ends | done) | (i'm | i am | i'll be | be) (back | free))
    | {side=-1} {strict=yes} ((have | need | got) to (leave | go | be (at | in | back | home | out | done | somewhere)) | (i | we) (leave | start work | fly out)
      | (shift | work | class | school) (starts | begins) | (i'm | i am) leaving)

  # A wish with no value in it. {type=...} says what it is about; {from=...} and {to=...} are minutes of the day.
  # With {same=...}, it stands for the day or the time of the offer, or of the record that is being changed.
  wish: >-
    {order=1} ((earliest | soonest | (first | next) (available | opening | free | open | slot)) [<wished_thing>]
      | as (soon | early) as (possible | you can | i can) | asap | a. s. a. p. | the sooner the better
      | my (next | upcoming) {type=date} | first thing {type=time} | (the | your) (first | next) (appointment | time {type=time} | day {type=date}) you (have | got))
    | {order=-1} ((latest | last (available | opening | slot)) [<wished_thing>] | as late as (possible | you can | i can)
      | [the] end of the day {type=time} | (the | your) last (appointment | time) (you (have | got) | of the day) {type=time})
    | {type=money} ({order=1} (cheapest | least expensive | lowest (price | priced | cost) | most affordable | best (price | deal))
      | {order=-1} (most expensive | priciest | dearest))
    | {type=number} ((lowest | fewest | smallest) {order=1} | (highest | largest | biggest) {order=-1})
    | {type=duration} (shortest {order=1} | quickest {order=1} | fastest {order=1} | longest {order=-1})
    | {any=yes} ((any | whatever | whichever | some) <wished_thing> | anytime {type=time} | sometime | whenever)
    | ([the] same {same=yes} | (that | this) {same=if-refused}) <wished_thing>
    | {type=date} (within | in | over) the next <days_ahead>
    | {type=time} <part_of_a_day> | {type=date} <part_of_a_week>
  days_ahead: >-
    ((two | couple [of]) {within=2} | (three | few) {within=3} | four {within=4} | five {within=5} | seven {within=7} | ten {within=10}) days
    | ((two | couple [of]) {within=14} | (three | few) {within=21}) weeks
  wished_thing: (time | hour) {type=time} | (day | date) {type=date}
  part_of_a_day: >-
    (morning | mornings | before (lunch | lunchtime)) {to=719} | early [in the] morning {to=570} | late [in the] morning {from=600} {to=719}
    | (afternoon | afternoons) {from=720} {to=1019} | early [in the] afternoon {from=720} {to=840}
    | (late | later) [in the] afternoon {from=900} {to=1079} | (evening | evenings | night | nights | tonight) {from=1020}
    | early [in the] evening {from=1020} {to=1140} | (lunchtime | lunch (time | hour | break) | (at | around | over) lunch) {from=690} {to=810}
    | after lunch {from=780} | after school {from=900} | after work {from=1020} | before work {to=510}
    | (early | earlier) in the day {to=660} | (late | later) in the day {from=900}
  part_of_a_week: >-
    [a | any] (weekday | weekdays) {days=01234} | during the week {days=01234} | (weekends | (a | the | any) weekend) {days=56}
    | (early | earlier) in the week {days=01} | (late | later) in the week {days=34} | (midweek | mid week | middle of the week) {days=123}
    | mondays {days=0} | tuesdays {days=1} | wednesdays {days=2} | thursdays {days=3} | fridays {days=4} | saturdays {days=5} | sundays {days=6}
  not_a_wish: >-
    good (morning | afternoon | evening | night) | (a | your) (nice | good | great | lovely) (morning | afternoon | evening | night | weekend)
    | (last | per | a | one) night | <count> nights | at the (earliest | latest) | (talk to | see) you later | (this | yesterday) morning i
  # Before a week or a month, these narrow it.
  part_of_a_span: (early | [the] (beginning | start) of) {part=first} | (late | later | [the] end of) {part=last}
  # In speech, these are listened for wherever a day, a time or a record is asked for.
  wish_words: >-
    [the] (earliest | latest | soonest | cheapest) | as soon as possible | any (day | time) | anything (later | earlier | else)
    | later | earlier | sooner | cheaper | what else | something else | another (day | time) | whenever
  # And these where the owner keeps a diary or records.
  spoken_wish: >-
    <wish_words> | the (earliest | latest | soonest | cheapest | first) (you have | available) | [the] (first | next) available
    | any day (but | except) | (a | any) weekday | (early | late) (morning | afternoon) | too (early | late | expensive)
    | (something | anything) cheaper | what else do you have | that (day | time) (doesn't work | is no good) | [the] same (day | time)

  # A call for another offer. {side=...} asks for a later or an earlier one, by {minutes=...}; or of a record, a dearer or a cheaper one.
  browse: >-
    [<by_how_much>] (later {side=1} | (earlier | sooner) {side=-1}) [<wished_thing> | in the (week {type=date} | day {type=time})]
    | (too | a (bit | little) [too]) (early {side=1} | soon {side=1} | late {side=-1})
    | (anything | something) (after {side=1} | before {side=-1}) that
    | {type=money} ((cheaper | less expensive | more affordable | too (expensive | much | pricey | dear) | [a] lower price) {side=-1}
      | (more expensive | pricier | fancier) {side=1})
    | {of_offers=yes} {of_times=yes} {type=date} (none | neither) of (those | them | these) [times] [work | works | suit | suits]
    | {of_offers=yes} (else | (other | others | another | different | alternative | alternatives | alternate | additional | next) [<wished_thing>]
      | other (times {type=time} | (days | dates) {type=date}) | (any | some | few) more | more (options | choices | suggestions | ideas | results)
      | (keep | continue) (looking | searching | going) | the only (one | time | day) | is that (all | it) | (search | look | try | check) (again | further) | (find | show | give) [me] more)
  diary_word: day | days | date | dates | time | times | openings | slots | appointments | open | free | left
  vague_thing: anything | something | any | what | got | have | bit | little | go | possible | maybe | even | slightly | there
  by_how_much: >-
    half an hour {minutes=30} | a half hour {minutes=30} | (an | one) hour {minutes=60} | an hour and a half {minutes=90}
    | (two | a couple [of]) hours {minutes=120} | three hours {minutes=180} | four hours {minutes=240}
    | (ten {minutes=10} | fifteen {minutes=15} | twenty {minutes=20} | thirty {minutes=30} | forty five {minutes=45} | ninety {minutes=90}) minutes
  # At an offer, these take it, as a yes or a word of praise does.
  liking: >-
    like | love | liked | prefer | accept | (i | we) (want | choose) (it | that | this) | (i'll | we'll | <we> will | let's | lets) (take | go (with | for) | do | try)
    | work | works | suits | (will | should | would) do | (sound | sounds | seems | looks | be) (fun | interesting | enough | <praise>) | can make (it | that)
    | what (i | i'm | i am | i was) (want | wanted | need | needed | looking | thinking | hoping) | bingo | sold | suitable | exciting | got it | why not
    | (much | that's | that is | sounds) better | (that's | thats) (the one | it | enough) | take it | sign me up | put me down | count me in | agreeable | <thanks>
  # After "Anything else?", these ask for nothing more.
  closing: >-
    <all_said> | all set | (that's | that is | that was | thats | that'll be | that will be) (it | all | everything | enough) | all (i | we) (need | needed | wanted)
    | not (now | right now | today | for now | at (the | this) (moment | time) | [just] yet | really) | (don't | do not | dont) need | nothing
    | (been | were) [a] [very | so | most | great | big] (help | helpful) | (goodbye | bye | good bye) | no | nope | nah | (i'm | i am) (good | fine | okay | ok | set)
    | covered everything | (will | should) do it

  # A question that begins so asks for something to be done.
  polite_request: (can | could | may | might) <we> | <can_you>
  # A question with one of these is about what was just named.
  pointer: it | that | this | they | those | these | one
  # The day or the time after it is that of something which the caller has booked.
  cannot_keep: (can't | cant | cannot | won't | (won't be | not) able to | unable to) [really] (make | keep | attend | come)

  # A question about the field of this type.
  field_question: >-
    {type=money} (how (much | expensive) | [the] <price>) | {type=date} (when | when's | (what | which) (day | date))
    | {type=time} (when | when's | what time) | {type=name} (who | who's | whom) | {type=duration} how long
    | {type=address} (where | where's | address) | {type=phone} (phone | number) | {type=email} email | {type=number} how many
  # These lead up to a field's ordinal, as they do to a date: "on the fifth floor".
  rank_lead: on | for | from | to
  # What follows is the new value, and says nothing of the record that is being changed.
  new_value: to | until | make (it | that) | (how | what) about | (come | do) [in] | (is | have) anything
