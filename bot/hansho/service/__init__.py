"""The running service: where the pure rules meet the store, the clock and the network."""
