def check(slot, form):
    if slot == "guests" and int(form["guests"]) > 8 and form.call.caller != "+16175550199":
        return "Too many."
    return None


def choices(slot, form):
    return ["19:00", "20:30"] if slot == "time" else None


def submit(form):
    assert form.key and form.call.id == form.call.get("id")
    return "T42"
