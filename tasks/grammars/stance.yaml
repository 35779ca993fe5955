# Cues: the words around a key-phrase that speak against it. A key-phrase with no cue is taken.
#
# Each rule from `break` on is a kind of cue. Where cues overlap, the longest counts, and one inside a key-phrase does
# not count at all. A task adds cues of its own under `cues:`. tests/dialogue/understanding/stance.yaml has examples.
rules:
  we: i | we
  they: he | she | they | you | someone | somebody | everyone | people | <relative_of_mine>
  relative: >-
    wife | husband | partner | spouse | son | daughter | kid | kids | child | children | baby | sister | brother | mom
    | mother | dad | father | parents | friend | friends | boss | colleague | neighbor | family | aunt | uncle | cousin
    | grandma | grandmother | grandpa | grandfather | girlfriend | boyfriend | roommate | dog | cat | assistant
  relative_of_mine: (my | our | his | her) [someword] <relative>
  wanting: want | wanna | need | like | love | prefer | take | have | get | go (with | for) | choose | pick | do | add | put
  negation: >-
    not | never | don't | doesn't | didn't | can't | cannot | won't | wouldn't | couldn't | shouldn't | isn't | aren't
    | wasn't | haven't | dont | doesnt | didnt | cant | wont | isnt | unable
  asking_verb: >-
    is | are | was | were | does | did | can | could | will | would | should | may | might | has
    | isn't | aren't | doesn't | wouldn't | won't
  auxiliary: <asking_verb> | do | have | am  # "do it" and "have it" ask nothing
  wh_word: what | what's | whats | which | where | where's | when | when's | who | who's | why | how | how's | whether
  price: >-
    price | prices | pricing | cost | costs | rate | rates | total | fee | fees | charge | charges | fare | difference
  contact_detail: address | (phone | telephone | contact) (number | details | information) | directions
  comparative: >-
    bigger | larger | smaller | cheaper | nicer | better | newer | faster | closer | other | different | (more | less) someword

  # Between clauses.
  break: and (<we> | <they> | i'll | i'd | i'm | we'll | then | also | <wh_word> | <auxiliary>) | because | cause | so | then
  contrast: but | however | although | though | except that
  # From here on, the caller asks for something.
  request: >-
    <we> [just | really | only | also | still | actually] [would | will | do] (want | wanna | need | prefer | require)
    | (my | our) order is | (i'm | im | i am | we're) looking for
    | (i'd | we'd | <we> would) [really | just] (like | love | prefer | rather) | (i'll | we'll | <we> will) (<wanting> | try)
    | (can | could | may | might) <we> [please | just | also] (have | get | take | order | book | reserve | rent | do | make
      | pick | return | drop | keep | come | go | see | pay | add | try | change | move | switch | schedule | leave | bring)
    | (can | could | would | will) you [please] (make | give | get | book | put | add | do | change | move | set | find
      | search | look | schedule | reserve | help | send | switch | try | check)
    | (give | get | book | bring | find | show | make) (me | us) | let's | let (me | us) (have | get | do | take)
    | make (it | that) | put (me | us | it) down | go (with | for) | (how | what) about | why (not | don't <we>)
    | i (said | mean | meant) | add | make sure | looking for | (is | would | will) it [be] possible
    | (would | will) (you | <we>) be able to | do you (mind | think i could)
    | (can | could) it be (at | on | for | in) | where (can | could) <we> (get | find | catch | book | rent | buy)
    | do you know [of] (a | an | any | some) | (see | check) (if (it's | there's | there is | there are) | what's available)
    | if you (book | reserve | make) | <we> (would | will) be (leaving | going) | (it's | it is | it was) (supposed | meant) to be
    | (he | she | they) (want | wants | need | needs | would like) to | please (use | make | send | put | change | book)
  # A correction of what was just said.
  amendment: >-
    actually | instead | sorry | rather | i (mean | meant) | make (it | that | the) | change | changed | switch | swap | replace
    | correction | wait | i said | oops | on second thought | changed my mind | should be | <retraction>
  # It takes back the value before it, even with none to put in its place.
  retraction: (scratch | strike | forget | ignore | disregard) that | [i] take that back
  # Asks whether a thing can be had: as good as asking for it, once it is confirmed.
  enquiry: >-
    (do | would) you [happen to] (have | offer | do | deliver) | (have you | you) got | (is | are) there | are you (free | open)
    | available | any chance
  # These refuse the first value after them, and those listed with it. With none, those that follow their
  # subject refuse that. {or_repair=yes} may also begin a correction.
  refusal: >-
    <negation> | ((is | are | was) not | isn't | aren't | wasn't | won't | wouldn't | doesn't) {of_subject=yes} 
    | (<negation> | do no) [really | even] (<wanting> | include | use) [any] | <negation> care for
    | hate | hates | dislike | detest | avoid | allergic | (sick | tired) of | no (need | interest | way)
  exclusion: >-
    no {or_repair=yes} | no more | without | nothing | neither | nor | instead of | rather than | [(anything | anywhere | everything
    | any someword)] except [for] | (anything | anywhere | everything | any someword) but | apart from | besides
    | excluding | <comparative> [someword] than | (something | anything) someword than | hold [the | on] | (skip | forget | forget about) [the]
  removal: >-
    remove | delete | (take | leave) (off | out | away) | (drop | lose | scratch | cancel | nix) the | get rid of
    | (don't | do not | no longer) (want | need) | (take | leave) [the] [someword] someword (off | out)
  # The value after it gives way to the next: "change Tampa to Miami".
  replacement: (change | switch | replace | swap | move) [it] [from]
  # Among several values, the new one takes the place of the last.
  substitution: instead | make (that | it)
  # This refuses the value before it.
  rejection: >-
    (is | are | was | would be | will be | seems | sounds | looks | that's | it's) [way | a (bit | little) | much | far]
      (too someword | no good | bad | out | wrong | awful | terrible | impossible | full | (fully | already) booked | busy)
    | too (small | big | large | early | late | soon | far | expensive | much | pricey) | sucks
    | <negation> [really] (work | suit) | (am | i'm) (busy | away | working)
  # A question about a value, wherever in the clause it stands. It is no way of asking for the value.
  question: >-
    how (much | big | large | small | long | many | far | old | expensive | come) | what if | what happens | why
    | what (day | date | time) is it
    | (when | what (day | date)) (do | does | did | must | should | will) (<we> | it) | when (<we> | it) (need | have | must | should)
    | (what | what's | whats | what is | what are | tell me) the [someword] <price> | (price | prices | cost) (of | for) | (does | do | would | will) it cost
    | ((like | want | need) to know | [do you | let me] know | tell me | find out | check) (if | whether)
    | (wonder | wondering) | refundable | (is | are) [someword] included
  # A question too, but only at the start of a clause. With {open=yes}, the word that follows is not explained by it.
  # With {asks_for=yes}, it asks for its values where the prompt was an open question: "what's my balance?"
  query: >-
    <wh_word> [<auxiliary>] {asks_for=yes} | <asking_verb> (he | she | it | that | this) | <auxiliary> they
    | <auxiliary> (<we> | you | there) {asks_for=yes} | did (<we> | you)
    | <asking_verb> (the | a | an | my | your | these | those) | do (the | my | your | these | those) <relative>
    | (is | are | does) anyword {open=yes}
    | ((tell | remind) me (about | what | how | the) | <we> (would like | want | need) to know | i'd like to know) {asks_for=yes}
  condition: >-
    [only] if | provided | unless | (as | so) long as | assuming | depends | depending | in case | suppose | otherwise | once (<we> | you)
  aside: >-
    (<they> | <we> never) (said | says | say | told | tells | thinks | thought | suggested | asked | recommended)
    | he's | she's | they're | <relative_of_mine> (is | was | are | has | had | lives | turns | just | got)
    | (have | enjoy) (a | your) (nice | good | great | lovely | wonderful) | happy | merry
    | (<we> | i've | we've) (had | rented | used to | live | lived | grew up | visited) | (i'm | i am) from
    | last time | the other day | (it's | it is) (raining | snowing) | (not | wasn't) talking to you
  # The word after it is who is calling.
  introduction: (hi | hello | hey) (this is | it's | i'm | i am) | this is | (my name is | my name's | i'm called | call me)
  # Somebody else is being spoken to.
  address: honey | sweetie | sweetheart | darling | dear | babe | buddy | kids | guys | mom | dad | boys | girls | everybody
  hedge: maybe | might | perhaps | probably | possibly | i guess | i suppose | not sure | i (don't | do not) know
  # The value after it is a limit, and not the value itself.
  bound: >-
    (more | less | fewer | later | earlier) than | at (least | most) | under | over | after | before | up to | within | beyond
  # These look like cues, and are none.
  neutral: >-
    if ([at all] possible | it (is | was) possible | you (can | could | would | please | don't mind) | i (can | may | could) | <that_is> <approval>
      | (that | it) works [<for_me>] | available)
    | no (problem | worries | later than | thanks | thank you) | <negation> [anyword] [anyword] [anyword] (until | till | before)
    | <negation> mind | can't wait | (thanks | thank you) (so | very) much | or so | (after | before) (my | the | our | work | i | we)
    | the day after | so that's | i think so | <negation> care | <negation> matter [(as | so) long as] | (that | which) (comes | come) with
    | (be | is) (nice | good | great | lovely | best | ideal) if | (love | like | appreciate) it if | how are you [doing]
    | (will | would) (have | do) it | if <we> [<negation>] (want | wish | am | are) to
  # These say too little to be missed.
  small_word: >-
    a | an | the | and | to | for | of | in | on | at | with | by | from | it | it's | that | that's | this | is | be | will | would
    | i | i'll | i'd | i'm | me | my | we | us | just | now | there | well | oh | please | sir | ma'am | mr | mrs | ms | also | too | only | all
    | hi | hello | hey | very | much | then | again | indeed | some | one | <hesitation>
  partly: mostly | almost | nearly | partly | partially | close | sort of | kind of | more or less | for now | except | apart from
  # It asks for a change and does not say which. Its "correct" is no yes.
  change_request: >-
    (correct | fix | change | amend | edit | modify | update) (it | that | this | something | the | my) | please correct
  # Beside a yes, a question is accounted for only if it begins in one of these ways, which ask for no change. It must
  # also be a query, a question or a request, unless it has {anywhere=yes}.
  information_question: >-
    (what | which | where | when | who) (<auxiliary> | time | day | kind | type) | (what's | whats | where's | when's | who's)
    | [from | at | to] (what | which) anyword [anyword] <auxiliary> {anywhere=yes}
    | (from | at | to) (what | which) [the] anyword [anyword] (the | i | i'm | im) {anywhere=yes}
    | (is | are | will) there {anywhere=yes} | (may | can | could) <we> (know | see) {anywhere=yes} | do you know {anywhere=yes}
    | how (much | long | many | far | soon | expensive | pricey | costly | do <we> | is | are) {anywhere=yes}
    | (do | does | are | will | have) (they | he | she) | does (it | the) | (is | are) (the | their) | do <we> (need | have to | get)
    | [<can_you>] [please] (tell me | let me know | find out | inform me | check) (the | their | what | how | where | when | which | if | whether) {anywhere=yes}
    | ([<can_you>] (give | get | send | provide | find) [me [with]] | (can | could | may) <we> [also] (have | get))
      (their | its | your | (the | a) [someword] <contact_detail> | the <price>) {anywhere=yes}
    | (<we> (want | need | would like) | i'd like) to know {anywhere=yes}
  # It begins as a question for information, and asks for a change.
  veiled_request: >-
    (is | are | will) there [be] [a | an | any | some] (way | chance | <comparative> | later | earlier | another | anything | something)
  # These hold a word of refusal or of change, and take nothing from a yes.
  neutral_yes: >-
    no (problem | worries) | (can't | cant) wait | why not | <all_said> | do so | (ahead | on | correct | right | good | save it) now
    | (to be | is | are | looks | seems) in order | <approval> then | good going | you (may | can) | agree to
    | make [a] (reservation | booking | appointment) | how long [anyword] [anyword] [anyword] [anyword] wait
  # Where the form names a later day, this asks for another.
  at_once: (pay | send | transfer | deliver | ship) [it | that | them | the anyword] ([right] now | right away | immediately | asap)
  # At the start of a yes, this is what a transcriber makes of "yeah" or "yep".
  misheard_yes: yet
  # The rest of its clause only says what the thanks are for.
  thanks_for: (thanks | thank you) [(so | very) much | a lot] for (your | all | the | being | helping)
  # These may stand between a value and the word that points to its slot: "to a different savings account".
  determiner: a | an | the | different | other | another | own | mr | mrs | ms
  # The label after it is that of the value before it: "Reno is my destination".
  role_of: (is | be | as) (my | our | the) [someword]
  indefinite: a | an
  definite: the | that
  thanks: thanks | thank you | appreciate it | cheers
  # The request beside it is a further one. After <another_one>, it takes no value that was kept.
  addition: also | too | as well | besides | additionally | after that | and then | <another_one>
  another_one: another | one more | a (second | different) | (my | the) other
  # It makes a request's words bear on the present form: "move it to Friday".
  anaphor: (change | move | cancel | pay | book | make | send | do | check | stop | hold | reschedule | switch | return) (it | that | this)
  pronoun_one: (the | that | this | which | either | any) [anyword] one
  progressive: i'm | im | i am | we're | we are
  # Between two values of one slot.
  both: and | plus | as well as | and also
  either: or
  list_link: nor | any | a | an | the | on
  range: to | through | thru | till | until | dash
  range_start: from | between
  one_of_them: a | an | one | the other | another  # it opens one share of a total
  another: (and | plus | also | then) (a | an | one) | another | one more | a second | (and | plus) the other
  # After an unknown word, this opens a clause that only describes that word: "the least I can pay".
  relative_clause: "[that | which] (<we> | you) (can | could | must | should | (have | need) to)"
  # The rest of its clause is no reason for the call, unless it has <any_longer>. With {opens=yes}, it must open its
  # clause and have no <subject>: "don't cancel it", and not "I don't have it".
  unwanted: >-
    (don't | dont | do not | didn't | doesn't | wouldn't) [really | actually] (want | wanna | need | wish | mean) | no need
    | not (calling | about | interested | looking | asking | trying | here | wanting) | instead of | rather than | rather not
    | never mind | forget about | nothing to do with | (isn't | wasn't) (about | calling) | (don't | dont | do not | not) {opens=yes}
  subject: <we> | <they> | i'm | i am | we're | it's | it | is | that's | did | does | can | will | have | are | was
  any_longer: anymore | any (more | longer) | no longer | after all
  # Free text that nobody asked for ends before one of these.
  new_thought: <break> | <contrast> | <we> | i'm | i'll | i'd | it's | its | please | <thanks>
  # Free text does not begin or end with one of these, if a comma or the turn's end sets it apart.
  text_edge: >-
    please | <thanks> | instead | okay | ok | well | so | oh | sure | yeah | yes | no | hi | hello | <hesitation>
    | i (think | guess) | if possible | if you can | for me
  # It is no part of free text that it ends, even with no comma before it.
  courtesy: please
  # Free text follows these words, whatever its template says.
  text_lead: "[the | my] address is | it's | it is | that's | that would be | make (it | that) | i (said | meant)"
  # Its "to" leads up to a verb, and not to free text.
  infinitive: (want | wants | wanted | need | needs | like | love | have | trying | able | possible | plan | hope) to
  # The verb does the work of a "to": "I need to reach Union Square".
  as_to: to (reach | visit)
  # Free text that nobody asked for does not begin with one of these.
  no_text: <we> | i'm | i'll | i'd | it | that | this | there | here | me | us | you | them | him | her | be | <wanting> | go
  # The words after it may be one part of an address.
  mending: it's | it is | that's | should be | i said | number is
  # At the end of speech, more is to come.
  goes_on: <tens> | hundred | thousand | and | but | or | to | the | of | on | at | with | double | triple | uh | um | point
