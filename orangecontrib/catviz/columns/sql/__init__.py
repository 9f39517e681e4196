"""The same questions, answered by a database engine. Nothing here writes to it."""
