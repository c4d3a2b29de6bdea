"""Where things lie in a picture of the track. The screen and the paper draw from the same figures."""
