# Tests whose synthetic speech the default model still gets wrong, with what happens. They run, and count as expected
# failures. Take a line out when its test passes.
"test_the_lattice_holds_rivals_with_times_and_reasons[rms]": Boston is right, but Austin scores too low to stay in the lattice
"test_answer[spoken-pickup_date-wait a second-slots10]": heard as the second, which is then asked about
"test_no_shorter_phrase_is_taken_from_a_flawed_date[spoken-Monday June twelfth-wrong-weekday]": >-
  heard as my legion both, so no date is taken and it asks again
"test_what_is_meant_changes_and_nothing_else[spoken--change Tampa to Miami-]": Tampa is heard as temper, so it asks whether Miami is for the return
"test_a_film_that_is_not_listed[spoken]": the title is transcribed as common words, and all of tonight's films are given
"test_the_papers_queries_are_heard[Where is Forrest Gump playing near Wheaton?-slots0]": Forrest is heard as first
"test_the_papers_queries_are_heard[Where is Forrest Gump playing near Wheaton between eight and ten?-slots5]": >-
  Forrest is heard as first
"test_the_papers_queries_are_heard[What is the movie Nell about?-slots7]": Nell is heard as now
"test_word_times_agree_with_pocketsphinx[neural]": one word starts 60 ms from where PocketSphinx has it
"test_a_doubled_letter_is_heard_twice[JEFFREY-awb]": the letters run together, so JFREY is asked about
"test_a_doubled_letter_is_heard_twice[MOORE-rms]": the two Os run together, so MORE is asked about
"test_a_doubled_letter_is_heard_twice[BELL-awb]": B is heard as E, so ELL is asked about
"test_a_doubled_letter_is_heard_twice[MOORE-awb]": the two Os run together, so MORE is asked about
