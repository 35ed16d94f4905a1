"""Going through a run again: saved schedules, their stories, and a timeline that winds back."""
