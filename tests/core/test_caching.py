from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from threading import Event

from reliability_core.caching import cached_property

# Only a failing test ever waits so long.
PATIENCE = 20


@dataclass(frozen=True)
class Job:
    work: object

    @cached_property
    def result(self):
        """What the work gives."""
        return self.work()


def test_one_instance_at_work_does_not_stall_another():
    begun, other_done = Event(), Event()

    def long_fit():
        begun.set()
        return other_done.wait(PATIENCE)

    with ThreadPoolExecutor(1) as pool:
        slow = pool.submit(lambda: Job(long_fit).result)
        assert begun.wait(PATIENCE)
        assert Job(lambda: 7).result == 7
        other_done.set()
        assert slow.result()


def test_the_value_is_worked_out_once_for_each_instance():
    job = Job(object)
    assert job.result is job.result is not Job(object).result
    assert Job.result.__doc__ == "What the work gives."
