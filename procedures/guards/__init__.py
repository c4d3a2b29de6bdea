"""Situation + entry -> verdict. One small function a rule; `judge` asks those that an entry has to pass."""
