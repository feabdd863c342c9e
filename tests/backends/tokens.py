import math


class StopAtPoll:
    """A token that fires when it is asked for the nth time, so that no clock decides where a solve stops."""

    def __init__(self, polls):
        self.polls = polls

    def stopped(self):
        self.polls -= 1
        return self.polls <= 0

    def interrupt(self):
        self.polls = 0

    def elapsed(self):
        return 0.0

    def remaining(self):
        return math.inf
