def check(slot, form):
    return "Too many." if slot == "guests" and int(form["guests"]) > 8 else None


def choices(slot, form):
    return ["19:00", "20:30"] if slot == "time" else None


def submit(form):
    assert form.key
    return "T42"
