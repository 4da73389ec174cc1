import threading

from mofl.ui.jobs import Jobs

PATIENCE = 20


def held_until(release, calls):
    def work(progress, cancel):
        calls.append(1)
        progress(0.5, "Halfway")
        while not (release.is_set() or cancel.wait(0.002)):
            pass
        return "stopped" if cancel.is_set() else "whole"

    return work


def answer(jobs, key, work, size=0):
    with jobs.waiting_for(key, work, size) as job:
        assert job.done.wait(PATIENCE)
    return job.error or job.value


def test_the_same_question_is_answered_once_and_cannot_be_stopped_for_others():
    jobs, release, calls = Jobs(), threading.Event(), []
    work = held_until(release, calls)
    with jobs.waiting_for("q", work) as mine, jobs.waiting_for("q", work):
        jobs.stop("q", mine)
        release.set()
        assert mine.done.wait(PATIENCE)
    assert (answer(jobs, "q", work), calls, mine.progress) == ("whole", [1], (0.5, "Halfway"))


def test_a_job_that_everybody_left_is_cancelled_and_not_kept():
    jobs, release = Jobs(grace_seconds=0.01), threading.Event()
    with jobs.waiting_for("q", held_until(release, [])) as job:
        pass
    assert job.done.wait(PATIENCE)
    release.set()
    assert (job.value, answer(jobs, "q", held_until(release, []))) == ("stopped", "whole")


def test_coming_straight_back_keeps_the_job():
    jobs, work = Jobs(grace_seconds=0.3), held_until(threading.Event(), [])
    with jobs.waiting_for("q", work) as job:
        pass
    with jobs.waiting_for("q", work) as again:
        assert again is job
        assert not job.cancel.wait(0.5)
        jobs.stop("q", job)
        assert job.done.wait(PATIENCE)
    assert (job.value, len(jobs)) == ("stopped", 0)


def test_answers_are_bounded_by_count_and_size_and_the_least_used_go_first():
    jobs = Jobs(most_jobs=3, most_bytes=100)
    for key in "abcad":
        answer(jobs, key, lambda **_: "first", 10)
    assert len(jobs) == 3
    assert [answer(jobs, key, lambda **_: "second", 10) for key in "ab"] == ["first", "second"]
    answer(jobs, "large", lambda **_: None, 95)
    assert len(jobs) == 1


def test_an_error_reaches_the_waiter():
    assert isinstance(answer(Jobs(), "q", lambda **_: 1 / 0), ZeroDivisionError)
