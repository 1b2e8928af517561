import pytest

from hansho.journal.gates import Gates
from hansho.sandbox.slack.api.rate_limits import POSTS_PER_MINUTE, RateLimits
from hansho.slack.courier.pacing import POST, Pace, route_of


class Run:
    """Sends as fast as the pace allows, on a clock of its own, to the sandbox's count of Slack's limits."""

    def __init__(self, pace=None):
        self.now, self._slack = 0.0, RateLimits()
        self.gates = Gates((pace or Pace()).limit_of, lambda: self.now)

    def send(self, method, channel, priority, tier=None):
        route = route_of(method, channel)
        self.now += self.gates.wait(route, priority)
        self.gates.take(route)
        return self._slack.wait(method, tier, channel, self.now)


@pytest.mark.parametrize("priority", range(5))
def test_1500_dms_go_at_over_nine_tenths_of_the_allowed_rate_and_none_is_refused(priority):
    run = Run()
    assert not any(run.send(POST, f"U{n}", priority) for n in range(1500))
    assert 1500 / run.now >= 0.9 * POSTS_PER_MINUTE / 60


@pytest.mark.parametrize(("method", "tier"), [(POST, None), ("chat.update", 3), ("views.publish", 4)])
def test_a_busy_channel_or_method_is_never_refused(method, tier):
    run = Run()
    assert not any(run.send(method, "C1", 0, tier) for _ in range(300))


@pytest.mark.parametrize("method", [POST, "chat.update"])
@pytest.mark.parametrize("channels", [1, 500])
def test_bulk_leaves_room_for_a_decision(method, channels):
    run = Run()
    for n in range(500):
        run.send(method, f"C{n % channels}", 3)
    assert run.gates.wait(route_of(method, "C0"), 3) > 0
    assert run.gates.wait(route_of(method, "C0"), 0) == 0


def test_a_newcomer_does_not_jump_the_queue_unless_it_is_more_urgent():
    run = Run()
    for n in range(50):
        run.send(POST, f"U{n}", 3)
    run.now += run.gates.wait(route_of(POST, "U50"), 3) + 0.01
    assert [run.gates.admits_newcomer(route_of(POST, "U51"), each) for each in (2, 3)] == [True, False]


def test_the_unlimited_pace_never_waits():
    run = Run(Pace.named("unlimited"))
    for _ in range(1000):
        run.send(POST, "C1", 4)
    assert run.now == 0
