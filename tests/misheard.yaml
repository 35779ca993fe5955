# Tests whose synthetic speech the default model still gets wrong, with what happens. They run, and count as expected
# failures. Take a line out when its test passes.
"test_the_lattice_holds_rivals_with_times_and_reasons[rms]": Boston is right, but Austin scores too low to stay in the lattice
"test_answer[spoken-pickup_date-wait a second-slots10]": heard as the second, which is then asked about
"test_spoken[Dulles]": where only Dallas is listed, Dulles is taken for it, and with no question
"test_what_is_meant_changes_and_nothing_else[spoken--change Tampa to Miami-]": neither city is heard, and it asks again
"test_a_film_that_is_not_listed[spoken]": the title is transcribed as common words, and all of tonight's films are given
"test_the_papers_queries_are_heard[Where is Forrest Gump playing near Wheaton?-slots0]": Forrest is heard as first
"test_the_papers_queries_are_heard[Where is Forrest Gump playing near Wheaton between eight and ten?-slots5]": >-
  Forrest is heard as first
"test_the_papers_queries_are_heard[What is the movie Nell about?-slots7]": Nell is heard as now
"test_word_times_agree_with_pocketsphinx[neural]": one word starts 60 ms from where PocketSphinx has it
