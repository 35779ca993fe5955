# In a task with `flows`, a call goes on after a request. These wordings then take the place of those in dialogue.yaml.
saved: All done. Your confirmation code is {code}.
saved-for-later: Sorry, I couldn't reach our system, so this isn't confirmed yet. I've kept your request, and its reference is {code}.
not-saved: I'm sorry, that request was not saved.
cancelled: OK, I've dropped that request.
confirm-cancel: Do you want to drop this request?
choose.flow: Did you mean {value}, or {rival}?
ruled-out.flow: OK.
ruled-out-value.flow: OK.
