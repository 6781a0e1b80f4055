"""Tables and a mapping to items or a history. Nothing here reads a header's words, or guesses."""
