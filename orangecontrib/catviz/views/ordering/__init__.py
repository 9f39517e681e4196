"""The picture of Order Values: a grid before ordering, and one after."""
