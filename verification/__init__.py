"""All that judges an answer, as a package per stage. docs/architecture.md has their order."""
