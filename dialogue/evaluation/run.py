"""A whole run: every sample through the plan, wherever the work is done, resuming an interrupted one."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from dialogue.base.console import print_note
from dialogue.evaluation.journal import Journal
from dialogue.evaluation.plan import Evaluator, Plan
from dialogue.evaluation.progress import progress
from dialogue.evaluation.records import Record, Sample


@contextmanager
def evaluated(
    plan: Plan, samples: Sequence[Sample], results: Path | None = None, jobs: int = 1, cluster: str | None = None
) -> Iterator[list[Record]]:
    """The records, in the order of `samples`. Save them inside the block: until it ends well, the run can resume.

    `results` only decides where the journal is kept.
    """
    journal = Journal(plan, samples, results)
    records = journal.recover()
    if records:
        print_note(f"Resuming after {len(records)} of {len(samples)} utterances. To start over, delete {journal.path}")
    waiting = [sample for sample in samples if sample.id not in records]
    with (
        closing(journal),
        closing(_finished(plan, waiting, jobs, cluster)) as finished,
        progress(len(records), len(samples)) as advance,
    ):
        try:
            for sample, record in finished:
                journal.add(sample, record)
                records[sample.id] = record
                advance()
        except KeyboardInterrupt:
            if records and journal.writable:
                print_note(f"Stopped after {len(records)} of {len(samples)} utterances. The same command resumes.")
            raise
    yield [records[sample.id] for sample in samples]
    journal.discard()


def _finished(
    plan: Plan, samples: Sequence[Sample], jobs: int, cluster: str | None
) -> Generator[tuple[Sample, Record], None, None]:
    if cluster:
        from dialogue.evaluation.cluster import on_cluster

        yield from on_cluster(plan, samples, cluster)
    elif jobs > 1:
        from dialogue.evaluation.processes import in_processes

        yield from in_processes(plan, samples, jobs)
    else:
        evaluator = Evaluator(plan)
        for sample in samples:
            yield sample, evaluator.evaluate(sample)
