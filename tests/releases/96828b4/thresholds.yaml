settings: {reject_below: 0.2, confirm_below: 0.8, phrase_threshold: -2.5}
