"""Plans built by the prices of the time-indexed bound."""
