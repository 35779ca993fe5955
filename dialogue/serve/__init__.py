"""`phrasewise serve`: a supervisor, a worker process for each core, and in each a thread for each call.

supervisor -> worker -> audiosocket | twilio | browser -> switchboard -> channel -> caller -> dialogue.call
                        `------------- on the event loop -------------'  `---- on the call's thread ----'
"""
