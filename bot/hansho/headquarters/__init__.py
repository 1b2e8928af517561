"""What a headquarters does about what it knows. Pure: rules read the state and emit events."""
