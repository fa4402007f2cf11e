"""The HTTP link: orders in, and the pages of drivers and customers."""
