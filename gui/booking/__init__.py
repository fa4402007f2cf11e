"""Taking work: the request form, and deciding on several requests at once."""
