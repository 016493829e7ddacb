"""The machine, which defines the language, and the compiler, which is only faster."""
