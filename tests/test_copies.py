import os
import sys

import pytest

from seal_des.copies import shared_with_a_copy


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux makes a copy")
def test_a_copy_does_every_second_task_and_the_outcomes_keep_their_order():
    outcomes = shared_with_a_copy(lambda task: (task, os.getpid()), "abcde")
    assert "".join(task for task, _ in outcomes) == "abcde"
    assert [pid == os.getpid() for _, pid in outcomes] == [True, False, True, False, True]


def test_an_error_in_the_copy_is_raised_here_and_a_copy_that_dies_loses_nothing():
    with pytest.raises(ZeroDivisionError):
        shared_with_a_copy(lambda task: 1 / task, [1, 0])
    here = os.getpid()
    assert shared_with_a_copy(lambda t: t if os.getpid() == here else os._exit(1), [3, 4]) == [3, 4]
