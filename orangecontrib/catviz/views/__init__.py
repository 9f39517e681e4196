"""Qt pictures that draw what they are given and emit what was picked."""
