"""The planning questions of `fleetdesk study`.

Each is a module with `add_arguments(parser)` and `run(arguments)`, built on `asking`.
"""

#: Each subcommand's module, and its line of help.
QUESTIONS: dict[str, tuple[str, str]] = {
    "policy": ("policy", "which policy suits us?"),
    "fleet": ("fleet_size", "how many vehicles do we need?"),
    "sweep": ("sweep", "what if demand doubles, or a setting changes?"),
    "roster": ("roster", "when should drivers work?"),
    "stress": ("stress", "how fragile is this plan?"),
}
