"""Many instances at once, as a package per stage. docs/architecture.md has their order."""
