"""What phones reach: the driver's page, the customer's page and GPS."""
