"""The same questions, answered by PostgreSQL. Nothing here writes to the database."""
