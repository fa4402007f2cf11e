"""What each command does. A refusal is a `FleetdeskError`, which `handling` rolls back."""
