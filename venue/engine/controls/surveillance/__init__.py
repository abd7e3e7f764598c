"""What is noted of each trade so that it can be judged later, and the alert for one that looks wrong (E1, E2, E7)."""
