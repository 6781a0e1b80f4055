"""The settings, a module for each group. Each says what it is, and when it is given in vain."""
