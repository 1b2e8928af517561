"""The life of an order: proposed, decided, announced, delivered, lifted."""
