"""The sections that the library has a short way to."""

from storcap_xl.study.base import Study
from storcap_xl.study.sections.comparisons import Paper, Policies
from storcap_xl.study.sections.lists import Assumptions, Items, LeftOut
from storcap_xl.study.sections.record import Overflows, Record


class NamedSections:
    """A section works nothing out until it is asked, so those of another kind of study do no harm."""

    def __init__(self, study: Study) -> None:
        self.assumptions = Assumptions(study)
        self.items = Items(study)
        self.left_out = LeftOut(study)
        self.overflows = Overflows(study)
        self.paper = Paper(study)
        self.policies = Policies(study)
        self.record = Record(study)
