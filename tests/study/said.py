"""What a study says, by where it says it."""


def section(study, kind):
    (found,) = (one for one in study.sections if isinstance(one, kind))
    return found


def said_by(study, kind):
    return " ".join(section(study, kind).sentences())


def all_said(study):
    return " ".join(text for one in study.sections for text in one.sentences())


def premises(study):
    return " ".join(study.premises)


def notes(study):
    return " ".join(study.notes)
