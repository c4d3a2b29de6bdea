"""An ESTW failure: its extent, consent, rulings, locks, cranked points and the way back."""
