"""One user's work: the project, the file behind it, and anything still to be settled."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from reliability_core import InputError
from reliability_core.messages import Message
from reliability_core.reading import ImportChoices, Reading
from reliability_core.reading.files import Progress, in_file
from reliability_core.reading.progress_files import read_test_counts
from reliability_core.reading.release_files import read_release_days
from reliability_core.tags import fold
from shipwhen.analysis import updates
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.uploads import Upload, read_upload
from shipwhen.project import saving
from shipwhen.project.assumptions import Assumptions
from shipwhen.project.examples import EXAMPLES, Example
from shipwhen.project.project import Project
from shipwhen.project.units import carried_over
from shipwhen.project.updates import EarlierAdvice, Link, Update
from shipwhen.trackers import Snapshot

_OF_ONE_RELEASE = (
    *("accepted", "serious", "skipped", "tests_planned", "max_after_release"),
    *("released", "all_versions"),
)


@dataclass
class Workspace:
    analysis: Analysis
    #: The file that the history came from, and how it was read.
    upload: Upload | None = None
    reading: Reading | None = None
    #: A file that could not be read, and why. The data above stays in use.
    failed: tuple[Upload, InputError] | None = None
    #: What the last change of data means for the assumptions.
    notices: tuple[Message, ...] = ()
    #: The user's agreement to the project's address. A saved file cannot bring it.
    consent: str = ""
    #: Replaced whenever the work becomes another project.
    identity: object = field(default_factory=object)

    @property
    def project(self) -> Project:
        return self.analysis.project

    @property
    def current(self) -> Upload:
        """The data in use, to be asked for again with other choices."""
        project = self.project
        return self.upload or Upload(project.source, None, project.choices)

    @property
    def is_example(self) -> bool:
        return any(self.project.source == each.title for each in EXAMPLES)

    def update(self, **changes: Any) -> None:
        self.analysis = Analysis.of(replace(self.project, **changes), self.analysis)

    def assume(self, **changes: Any) -> None:
        self.update(assumptions=self.project.assumptions.changed(**changes))

    def read(self, upload: Upload, progress: Progress | None = None) -> None:
        """Take a file, or the present one with other choices. A refusal is left in `failed`."""
        if upload.content is None and self.project.bugs is None and self._ended(upload):
            return
        try:
            reading = self._narrowed(upload) or read_upload(upload, progress)
        except InputError as error:
            self.failed = (upload, error)
            return
        same = upload.content == self.current.content
        if upload.earlier is None and not same and self.project.history is not None:
            self._begin_another()
        if upload.earlier is not None or not same:
            self._take_source(upload)
        self.upload, self.reading, self.failed = replace(upload, earlier=None), reading, None
        assumptions, notices = self.project.assumptions, list[Message]()
        if self.project.history is not None:
            assumptions, notices = carried_over(assumptions, self.project.history, reading.history)
        self.notices = tuple(notices)
        self.update(
            history=reading.history,
            bugs=reading.bugs,
            source=upload.name,
            choices=upload.choices,
            assumptions=assumptions,
        )
        if upload.earlier is not None:
            self._remember(upload.earlier)

    def _begin_another(self) -> None:
        """Costs carry over. What was said of one release does not."""
        self.identity, self.consent = object(), ""
        self.update(name="", tests=None, earlier=None, updates=(), link=None)
        self.assume(**{name: getattr(Assumptions(), name) for name in _OF_ONE_RELEASE})

    def _take_source(self, upload: Upload) -> None:
        self.consent, link = upload.consent, None
        if (snapshot := upload.snapshot) is not None:
            link = Link(
                address=snapshot.place.address,
                tracker=snapshot.place.kind,
                fetched=snapshot.fetched,
                released=snapshot.released,
                anonymous=upload.anonymous,
            )
        else:
            self.assume(released=self.project.release_days)
        self.update(link=link)

    def _remember(self, last: Update) -> None:
        kept = updates.with_update(self.project.updates, last, updates.today(self.analysis))
        last = next(each for each in reversed(kept) if each.where == last.where)
        advice = EarlierAdvice(as_of=last.as_of, kind=last.kind, release=last.release)
        self.update(updates=kept, earlier=advice)

    def show_example(self, example: Example) -> None:
        self.read(Upload(example.title, example.read_bytes(), example.choices))
        if example.tests:
            self.read_tests(example.tests, example.read_bytes(example.tests))
        if example.releases:
            self.read_releases(example.releases, example.read_bytes(example.releases))

    def read_releases(self, name: str, content: bytes, day_first: bool | None = None) -> None:
        """Take the versions' release days. If that raises, nothing has changed."""
        self.date_releases(read_release_days(content, name, self._order(day_first)))

    def _order(self, day_first: bool | None) -> bool | None:
        return self.project.choices.day_first if day_first is None else day_first

    def date_releases(self, days: dict[str, date]) -> None:
        known, named = self.project.assumptions.released, {*map(fold, days)}
        self.assume(released={v: d for v, d in known.items() if fold(v) not in named} | days)

    def read_tests(self, name: str, content: bytes, day_first: bool | None = None) -> None:
        """Take counts of tests by date. If that raises, nothing has changed."""
        calendar = self.analysis.history.calendar
        if calendar is None and self.project.history is not None:
            raise InputError(
                Message(
                    "tests-without-calendar",
                    "The bug data has no dates, so {file} cannot be lined up with it.\n"
                    "Put the test counts in columns beside the bugs.",
                    file=name,
                )
            )
        day_first, near = self._order(day_first), calendar.start if calendar else None
        self.update(tests=read_test_counts(content, name, day_first=day_first, near=near))

    def _ended(self, upload: Upload) -> bool:
        """Saved counts can still be given an end that lies within them."""
        history, end = self.project.history, self.analysis.time_of(upload.choices.end)
        if history is None or end is None or not history.times[:1] <= end <= history.end:
            return False
        if replace(upload.choices, end=self.project.choices.end) != self.project.choices:
            return False
        self.failed = None
        self.update(history=replace(history.until(end), end_is_set=True), choices=upload.choices)
        return True

    def _narrowed(self, upload: Upload) -> Reading | None:
        """The bugs in hand answer any change of filter, dates or days off."""
        current, reading = self.current, self.reading
        if reading is None or reading.bugs is None or upload.content is not current.content:
            return None
        scope = upload.choices.scope()
        if reading.lacks_years or not upload.choices.reads_as(current.choices):
            return None
        try:
            if upload.content is None or all(map(reading.bugs.holds, scope.where)):
                return reading.within(scope)
        except InputError as error:
            raise in_file(upload.name, error) from None
        return None

    def open(self, name: str, content: bytes) -> None:
        """Put a saved project in the place of all this. If that raises, nothing has changed."""
        if not saving.is_project(content):
            raise InputError(
                Message(
                    "not-a-project",
                    "{file} is not a saved project.\nBring bug data on the Data page.",
                    file=name,
                )
            )
        self.resume(saving.load(content, name))
        self.identity, self.consent = object(), ""

    def resume(
        self, project: Project, content: bytes | None = None, snapshot: Snapshot | None = None
    ) -> None:
        """Go on with a project. With the export that it came from, that can be read another way."""
        self.analysis = Analysis.of(project)
        self.upload, self.reading, self.failed, self.notices = None, None, None, ()
        if project.bugs is not None:
            self.reading = Reading.of(project.bugs, project.choices.scope())
        if content is not None:
            anonymous = project.link is not None and project.link.anonymous
            self.upload = Upload(
                project.source, content, project.choices, None, snapshot, anonymous
            )
            with suppress(InputError):
                self.reading = read_upload(self.upload, None)

    def renewed(self, name: str, content: bytes) -> Upload:
        """A newer export, to be read as before but for the end, which would cut off the news."""
        choices = replace(self.project.choices, end=None)
        return Upload(name, content, choices, updates.current(self.analysis))

    def clear(self) -> None:
        """Drop the data, and keep the assumptions."""
        self.upload, self.reading, self.failed, self.notices = None, None, None, ()
        self._begin_another()
        self.update(history=None, bugs=None, source="", choices=ImportChoices())
