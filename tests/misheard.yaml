# Tests whose synthetic speech the default model still gets wrong, with what happens. They are strict expected
# failures: one that passes fails the suite, until its line is taken out.
"test_the_lattice_holds_rivals_with_times_and_reasons[rms]": Boston is right, but Austin scores too low to stay in the lattice
"test_answer[spoken-pickup_date-wait a second-slots10]": heard as the second, which is then asked about
"test_what_is_meant_changes_and_nothing_else[spoken--change Tampa to Miami-]": Tampa is heard as temper, so it asks whether Miami is for the return
"test_a_film_that_is_not_listed[spoken]": the title is transcribed as common words, and all of tonight's films are given
"test_the_papers_queries_are_heard[What is the movie Nell about?-slots7]": Nell is heard as now
"test_word_times_agree_with_pocketsphinx[neural]": one word starts 60 ms from where PocketSphinx has it
"test_a_doubled_letter_is_heard_twice[JEFFREY-awb]": the letters run together, so JFREY is asked about
"test_a_doubled_letter_is_heard_twice[MOORE-rms]": the two Os run together, so MORE is asked about
"test_a_doubled_letter_is_heard_twice[BELL-awb]": B is heard as E, so ELL is asked about
"test_a_doubled_letter_is_heard_twice[MOORE-awb]": the two Os run together, so MORE is asked about
"test_our_own_recognizer_gets_the_values_of_a_read_back_by_telephone[pizza-talk-words]": Hawaiian is heard as wine
"test_our_own_recognizer_gets_the_values_of_a_read_back_by_telephone[car-serve-figures]": the O of MORGAN is heard as L
"test_a_reason_in_other_words[bank-someone stole my wallet-lost card-True]": heard as send one stove, so payment is asked about
"test_a_reason_in_other_words[shop-the box I ordered still hasn't-delivery-True]": the transcript is garbled, so it asks again
"test_it_is_taken[spoken--a small pizza, no onions and with ham and olives-]": ham is heard as him, and is left out
"test_it_is_taken[spoken--a large with sausage but don't add pineapple-]": the refusal is not made out, so pineapple is asked about
"test_it_is_taken[spoken--two / none-]": in this voice none is heard as one, and is taken
"test_it_is_taken[spoken--okay, none-]": none is not made out, so it asks again
"test_it_is_confirmed[spoken--P E T E R S O, sorry, E N-]": N is heard as M, so PETERSEM is asked about
"test_it_is_not_taken[spoken--tax day in 4 years]": heard as tech stay in four years, and that day is taken
"test_questions_never_end_the_call[spoken]": is insurance is heard as his insurance, so the reply is that it did not get that
"test_no_shorter_phrase_is_taken_from_a_flawed_date[spoken-Monday June twelfth-wrong-weekday]": Monday is heard as my need, so June twelfth is asked about
? "test_spoken_after_an_interruption[{type: spelling}-P E T E R-S O N-PETERSON]"
: &person in this voice, the letters are heard as PERSON, also with no pause
? "test_on_a_line[{type: spelling}-P E T E R-S O N-PETERSON-0.8]"
: *person
? "test_on_a_line[{type: spelling}-P E T E R-S O N-PETERSON-1.5]"
: *person
? "test_on_a_line[{type: name}-Susan-Miller-Susan Miller-1.5]"
: heard as Susan Lillard, and asked about
"test_a_spoken_value_that_the_search_hears_is_taken[fourteen twenty]": '"fourteen" is heard as "forty", and the address is asked about'
"test_a_service_line_by_voice[-no, move it to Monday-]": move is not heard, so it asks about another visit
"test_turn_of_a_dialogue[spoken-context3-change the pickup date-expected3]": date is transcribed as blade, so it asks again
"test_a_plain_answer_from_a_list_of_ten_is_taken[Denver-{}.]": the transcriber is sure of another word, so Denver is asked about
"test_a_plain_answer_from_a_list_of_ten_is_taken[Houston-{}, please.]": the transcriber hears another word, so Houston is asked about
"test_a_plain_yes_saves_the_form[Yes please.]": this voice slurs the yes, so it asks again
"test_the_shipped_tasks_pass_their_own[--hooks sample --speak-parcel]": feedback is heard as feet back, and two addresses with no list of streets are misheard and asked about
"test_a_range_of_times_and_a_zone[True]": from is heard as for, so ten to two is asked about as 1:50
"test_a_name_that_is_said_otherwise_than_we_guess_is_found[Raghav-The money is going to {}.]": heard as everyday words, so it asks again
"test_a_spoken_objection_that_sounds_like_a_yes_saves_nothing[less, please-slt]": both models hear yes please, and the form is saved
"test_a_faint_name_in_place_of_everyday_words_is_not_asked_about[for-genre0-kal16]": the search takes this voice's for as War, which is asked about

# The networks round their last bits otherwise with these instructions, which tips a close decision.
only with AVX-512:
  "test_a_plain_answer_from_a_list_of_ten_is_taken[San Diego-{}, please.]": Seattle fits nearly as well, so San Diego is asked about
