"""The step from log det V_t to its trace, in the proof of Theorem 3.3."""
