"""From a need to a building: a `Design`, `assess` to price it, and the search for the best."""
