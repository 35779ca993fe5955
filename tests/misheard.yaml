# Tests whose synthetic speech the default model still gets wrong, with what happens. They run, and count as expected
# failures. Take a line out when its test passes.
"test_answer[spoken-pickup_location-Boston-slots0]": this voice's Boston is heard as Austin, so both are offered
test_a_city_alone_is_heard: this voice's Boston is heard as Austin, so both are offered
"test_the_lattice_holds_rivals_with_times_and_reasons[slt]": this voice's Boston is heard as Austin
"test_the_lattice_holds_rivals_with_times_and_reasons[rms]": Boston is right, but Austin scores too low to stay in the lattice
"test_answer[spoken-pickup_date-wait a second-slots10]": heard as the second, which is then asked about
"test_spoken[Dulles]": where only Dallas is listed, Dulles is taken for it, and with no question
"test_a_range_of_times_and_a_zone[True]": from is not heard, so the system asks whether 1:50 PM was meant
"test_what_is_meant_changes_and_nothing_else[spoken--change Tampa to Miami-]": neither city is heard, and it asks again
"test_a_film_that_is_not_listed[spoken]": the title is transcribed as common words, and all of tonight's films are given
"test_the_papers_queries_are_heard[Where is Forrest Gump playing near Wheaton?-slots0]": Forrest is heard as first
"test_the_papers_queries_are_heard[Where is Forrest Gump playing near Wheaton between eight and ten?-slots5]": >-
  Forrest is heard as first
"test_the_papers_queries_are_heard[What is the movie Nell about?-slots7]": Nell is heard as now
test_free_text_is_transcribed_and_always_confirmed: box is transcribed as bucks
"test_the_shipped_tasks_pass_their_own[--hooks sample --speak-pizza]": Maple is transcribed as may call
"test_word_times_agree_with_pocketsphinx[neural]": one word starts 60 ms from where PocketSphinx has it
