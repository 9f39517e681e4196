"""Orders of categorical values in which similar ones stand together."""

from .functions import across_similarity, order_cost, order_values, within_similarity
from .preprocessor import OrderValues

__all__ = ["OrderValues", "across_similarity", "order_cost", "order_values", "within_similarity"]
