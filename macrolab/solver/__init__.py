"""The shared rational-expectations solver."""
