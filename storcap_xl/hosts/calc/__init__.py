"""LibreOffice Calc, through an extension that relays to a worker in our own Python."""
