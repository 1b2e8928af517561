"""Outside office hours: who is woken for a warning, its receipt slip, and the morning's handover."""
