# The movie locator of Kawahara, Lee and Juang (1998, section VI-B): one free question, answered from a table.
#
# listings.csv holds SAMPLE listings: the showings are made up. For your own, copy this folder and replace that file.
# It has one row a showing; `days` is a date, or days such as "daily" or "Fri-Sun"; `nicknames` may be left empty.
name: movie
greeting: Welcome to the movie locator. These are sample listings for the Chicago area.

slots:
  title: {values_file: listings.csv, column: title, label: movie}
  category:
    values_file: listings.csv
    column: category
    values:  # further ways to say the usual ones
      comedy: [comedies, funny]
      drama: [dramas]
      thriller: [thrillers, suspense]
      western: [westerns]
      musical: [musicals]
      documentary: [documentaries]
      romance: [romances, romantic]
      family: [kids, children's]
      horror: [scary]
      science fiction: [sci fi]
  theater: {values_file: listings.csv, column: theater, alias_column: nicknames}
  area: {values_file: listings.csv, column: area}
  date: {type: date}
  time: {type: time, hours: "11:00-22:59"}

rules:
  films: movie | movies | film | films
  house: theater | theaters | theatre | cinema | cinemas
  hour: one | two | three | four | five | six | seven | eight | nine | ten | eleven | twelve | noon
  playing: playing | showing
  question: >-
    (where [is | are | can I (see | watch | find)] | (what | which) (theater | theaters) [is | are | has | have]) {ask=where}
    | (when | [at] what (time | times)) [is | are | does | can I see] {ask=when}
    | (show times | showtimes) [for] {ask=when}
    | (what's | what is) <playing> {ask=what}
    | (what | which) <films> [is | are] {ask=what}
    | ((what | how) about | it <playing>) {query=same}
  movie: "[the (movie | film)] {title}"
  kind: "[what | which | any | a | an | some] {category} [<films>]"
  place: "[at] [the] {theater} [<house>] | [in | near | around | close to] {area}"
  moment: >-
    [on | for] {date} | (at | around | about) {time} | <time_limit>
    | {only=typed} {time} (show | shows | showing | showings)
  time_limit: (after {time_is=earliest} | before {time_is=latest}) {time}

subtasks:
  query:
    prompt: What would you like to know?
    example: What comedies are playing tomorrow?
    phrases: [<question>, <movie>, <kind>, <place>, <moment>]
    fillers:
      - "[is | are] <playing>"
      - (can | could) you tell me [if | whether]
      - between <hour> and <hour>  # a span of time is not looked up, and must not be taken for a date
      - is there | are there | there are | there is
      - (I'd like | I would like | I want) to (see | watch | know)
    sentences:
      - <question> <movie> [<playing>] <place>* <moment>*
      - <question> [<playing>] (<place> | <moment>)+
      - <kind> (is | are) <playing> <place>* <moment>*
    required: []

lookup:
  file: listings.csv
  # When no row matches them all, the first of these are kept before the last.
  match: {title: title, category: category, theater: theater, area: area, date: days, time: time}
  answers:  # the first that suits the question is used
    - given: [title, theater, date]
      show: "{time}"
      say: On {date}, {title} is playing at the {theater} at {results}.
    - given: [title, theater]
      show: "{days} at {time}"
      say: "{title} is playing at the {theater} {results}."
    - when: {ask: where}
      given: [title]
      show: the {theater} in {area}
      say: "{title} is playing at {results}."
    - given: [title, date]
      show: at the {theater} in {area} at {time}
      say: On {date}, {title} is playing {results}.
    - given: [title]
      show: at the {theater} in {area} {days} at {time}
      say: "{title} is playing {results}."
    - when: {ask: when}
      given: [theater]
      show: "{title} at {time}"
      say: The {theater} is showing {results}.
    - given: [theater]
      show: "{title}"
      say: The {theater} is showing {results}.
    - given: [area]
      show: the {theater} has {title}
      say: In {area}, {results}.
    - when: {ask: where}
      given: [category]
      show: "{title} at the {theater}"
      say: You can see {results}.
    - when: {ask: when}
      given: [category]
      show: "{title} at {time}"
      say: You can see {results}.
    - when: {ask: where}
      show: "{title}"
      say: &unknown I didn't hear the name of a movie in my listings. They include {results}.
    - when: {ask: when}
      show: "{title}"
      say: *unknown
    - show: "{title}"
      say: You can see {results}.

prompts:
  lookup-unknown: I have no movie, theater or area called {said} in my listings.
